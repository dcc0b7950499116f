"""import-linter keeps the layers, but misses a circle through a package's own __init__.py."""

from graphlib import TopologicalSorter

import pytest

grimp = pytest.importorskip("grimp")


def test_no_module_leads_back_to_itself():
    graph = grimp.build_graph("nifsp_rs", cache_dir=None)

    def imports(module):
        return {
            other
            for other in graph.find_modules_directly_imported_by(module)
            for each in graph.get_import_details(importer=module, imported=other)
            if not each["line_contents"].endswith("import _core")  # Compiled, so not in the graph.
        }

    ordered = list(
        TopologicalSorter({each: imports(each) for each in graph.modules}).static_order()
    )
    assert ordered.index("nifsp_rs._model.instance") < ordered.index("nifsp_rs")
