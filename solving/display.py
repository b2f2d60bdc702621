"""Results show themselves in a notebook."""


class Displayed:
    def _repr_html_(self) -> str:
        # This layer may not import the reports, so it finds them through an entry point.
        from importlib.metadata import entry_points

        (renderer,) = entry_points(group="schedcheck.display", name="html")
        return str(renderer.load()(self))
