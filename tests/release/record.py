"""Records what the installed release offers, in a new folder: `python record.py FOLDER`.

`8b66ee7/` was made so. It is a promise to users: never record it again from later code.
"""

import json
import shutil
import sys
from pathlib import Path

import probes
from probes import documents, run

from schedcheck.problems import generate


def write_files(folder):
    shutil.copytree(probes.HERE / "inputs", folder)
    made = [generate(problem, 5, seed=0).to_json() for problem in probes.PROBLEMS.split()]
    (folder / "instances.jsonl").write_text("".join(json.dumps(x) + "\n" for x in made))
    run("generate --problem bicriteria --assume unit-weights --size 5 -o two-criteria.json", folder)
    for ending in ("csv", "xlsx", "json"):
        run(f"solve shop.csv -o shop-plan.{ending}", folder)
        run(f"solve instances.jsonl -o plans.{ending}", folder)
    for name, arguments in probes.FAILURES.items():
        run(f"check {arguments} --instances 3000 --out found-{name}", folder)
        for test in (folder / f"found-{name}").glob("*.py"):
            test.rename(f"{test}.txt")  # it fails by design, so pytest must not collect it
    for name, line in probes.CAMPAIGNS.items():
        run(f"{line} --store {name}.db", folder)


def offer(folder):
    (cases,) = documents("list --cases", folder)
    (methods,) = documents("list", folder)
    return {
        "names": {package: probes.names(package) for package in probes.PACKAGES},
        "flags": {command: probes.flags(command) for command in ("", *probes.COMMANDS.split())},
        "methods": [f"{x['problem']} {x['method']}" for x in methods],
        "errata": [x["id"] for x in documents("errata", folder)[0]["faults"]],
        "keys": {
            line: sorted(probes.key_paths(documents(line, folder))) for line in probes.JSON_COMMANDS
        },
        "instances": {
            problem: probes.digests(problem, [x["case"] for x in cases if x["problem"] == problem])
            for problem in probes.PROBLEMS.split()
        },
        "optima": {
            file: [x["value"] for x in documents(f"solve {file}", folder)]
            for file in ("shop.csv", "instances.jsonl")
        },
        "stores": {name: documents(f"report {name}.db", folder)[0] for name in probes.CAMPAIGNS},
    }


if __name__ == "__main__":
    release = Path(sys.argv[1]).absolute()
    write_files(release)
    (release / "offer.json").write_text(json.dumps(offer(release), indent=1) + "\n")
