"""Results show themselves in a notebook."""


class Displayed:
    def _repr_html_(self) -> str:
        # The reports stand on a higher floor, and are found through an entry point.
        from importlib.metadata import entry_points

        (renderer,) = entry_points(group="schedcheck.display", name="html")
        return str(renderer.load()(self))
