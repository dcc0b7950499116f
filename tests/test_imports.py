"""No module imports one that imports it, in the package or in the core.

import-linter keeps the package's layers, but misses a circle through a package's own __init__.py.
Rust allows circles outright.
"""

import re
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

CORE = Path(__file__).parents[1] / "rust" / "core" / "src"


def test_no_module_of_the_package_leads_back_to_itself():
    graph = pytest.importorskip("grimp").build_graph("nifsp_rs", cache_dir=None)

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


def paths_in(code):
    """Each path such as `a::b` in Rust code, with `a::{b, c}` written out."""
    code = re.sub(r"//.*|pub\(in [\w:]+\)", "", code)
    while group := re.search(r"([\w:]+::)\{([^{}]*)\}", code):
        members = (group[1] + it.strip() for it in group[2].split(",") if it.strip())
        code = code[: group.start()] + ",".join(members) + code[group.end() :]
    return [path.split("::") for path in re.findall(r"\w+(?:::\w+)+", code)]


def rust_modules_in_order(sources):
    """The files and folders, each after all that it imports. A folder imports what its files do."""
    imports = defaultdict(set)
    for module, code in sources.items():
        for path in paths_in(code):
            used = module
            for word in path:
                step = {"crate": (), "super": used[:-1], "self": used}.get(word, (*used, word))
                if step not in sources:
                    break
                used = step
            if used != module:
                depth = next(i for i in range(9) if module[: i + 1] != used[: i + 1])
                imports[module[: depth + 1]].add(used[: depth + 1])
    return list(TopologicalSorter(imports).static_order())


def test_no_module_of_the_core_leads_back_to_itself():
    def module(file):
        parts = file.relative_to(CORE).with_suffix("").parts
        return parts[:-1] if file.stem in ("mod", "lib") else parts

    sources = {module(file): file.read_text(encoding="utf-8") for file in CORE.rglob("*.rs")}
    ordered = rust_modules_in_order(sources)
    assert ordered.index(("model",)) < ordered.index(("paper",)) < ordered.index(("solve",))

    sources["model", "units"] += "use crate::{run::Budget, paper::{construction::construct}};"
    with pytest.raises(CycleError):
        rust_modules_in_order(sources)
