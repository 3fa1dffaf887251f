"""Imports flow one way, and a name finds one module or class."""

import ast
from collections import defaultdict

import networkx as nx

from tests.package.sources import imports, product


def import_graph():
    # The top package only hands out names on demand, so that importing it imports nothing.
    modules = {name: tree for name, tree in product().items() if name != "trbot"}
    graph = nx.DiGraph()
    for module, tree in modules.items():
        for name in imports(tree):
            target = name if name in modules else name.rpartition(".")[0]
            if target in modules and target != module:
                graph.add_edge(module, target)
    return graph


def circles(graph):
    """One circle of imports for each group of nodes that import each other."""
    groups = (group for group in nx.strongly_connected_components(graph) if len(group) > 1)
    return [nx.find_cycle(graph.subgraph(group)) for group in groups]


def repeated(names_and_places):
    places = defaultdict(list)
    for name, place in names_and_places:
        places[name].append(place)
    return {name: found for name, found in places.items() if len(found) > 1}


def test_no_modules_import_each_other():
    assert circles(import_graph()) == []


def test_no_packages_import_each_other():
    packages = ([".".join(module.split(".")[:2]) for module in edge] for edge in import_graph().edges)
    assert circles(nx.DiGraph([(importer, imported) for importer, imported in packages if importer != imported])) == []


def test_each_module_name_occurs_once():
    assert repeated((module.rpartition(".")[2], module) for module in product()) == {}


def test_each_class_name_occurs_once():
    nodes = ((node, module) for module, tree in product().items() for node in ast.walk(tree))
    assert repeated((node.name, module) for node, module in nodes if isinstance(node, ast.ClassDef)) == {}
