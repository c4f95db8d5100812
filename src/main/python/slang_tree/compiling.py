"""From source text to slang's elaborated design: libraries, the top, and errors."""

from pathlib import Path
from typing import Any

import pruning
import pyslang
from pyslang import ast, driver, syntax
from tables import Tables

VENDORS = "pragma synopsys synthesis xilinx cadence altera exemplar ambit quartus".split()
MISSING = (pyslang.Diags.UnknownModule, pyslang.Diags.UnknownInterface)
MISSING_PACKAGE = (pyslang.Diags.UnknownPackage, pyslang.Diags.UnknownClassOrPackage)
FOR_PROVERS = ("$anyconst", "$anyseq", "$allconst", "$allseq", "$initstate")
MOST_ERRORS = 5


class Refusal(Exception):
    """The design cannot be elaborated. The caller words the message for each kind."""

    def __init__(self, kind: str, details: list[str]) -> None:
        super().__init__(kind)
        self.kind = kind
        self.details = details

    @staticmethod
    def at(kind: str, tables: Tables, location: pyslang.SourceLocation, cause: str) -> "Refusal":
        number = tables.place(location)
        file, line = list(tables.places)[number]
        return Refusal(kind, [f"{file}\0{line}\0{cause}"])


class Compiler:
    """Compiles all files as one unit, as Icarus and Verilator do."""

    def __init__(self, request: dict[str, Any]) -> None:
        self.request = request
        self.libraries: list[str] = list(request["libraryFiles"])
        self.sought: set[str] = set()
        self.included: dict[str, str] = {}
        self.packages: set[str] = set()
        self.old_keywords = False
        self.compilations: list[ast.Compilation] = []
        self.driver = self.start()

    @property
    def manager(self) -> pyslang.SourceManager:
        return self.driver.sourceManager

    def dependencies(self) -> dict[str, Any]:
        return {
            "compiled": self.compiled(),
            "included": self.included,
            "sought": sorted(self.sought),
        }

    def compiled(self) -> list[str]:
        """Packages of a library must come before the code that imports them."""
        files = dict.fromkeys(self.request["files"] + self.libraries)
        late = [path for path in files if path not in self.packages]
        return [path for path in reversed(files) if path in self.packages] + late

    def elaborate(self) -> ast.InstanceSymbol:
        while True:
            tree = self.parse()
            candidates = self.compile(tree, [])
            if self.find_libraries(candidates):
                self.driver = self.start()
                continue
            top = self.choose_top(candidates)
            final = self.compile(tree, [top])
            errors = self.errors(final.getAllDiagnostics())
            if self.find_libraries(final) or self.prune(final):
                self.driver = self.start()
                continue
            if errors:
                raise Refusal("source", errors)
            instance: ast.InstanceSymbol = next(iter(final.getRoot().topInstances))
            self.check_parameters(instance)
            return instance

    def start(self) -> driver.Driver:
        words = ["slang", "--compat all", "--timescale 1ns/1ps", "--max-hierarchy-depth 256"]
        if self.request["translateOff"]:
            for vendor in VENDORS:
                words.append(f"--translate-off-format {vendor},translate_off,translate_on")
                words.append(f"--translate-off-format {vendor},synthesis_off,synthesis_on")
        fresh = driver.Driver()
        fresh.addStandardArgs()
        fresh.parseCommandLine(" ".join(words))
        fresh.processOptions(False)
        fresh.sourceManager.setDisableProximatePaths(True)
        return fresh

    def parse(self) -> syntax.SyntaxTree:
        """A .v file may use SystemVerilog, or its keywords as names; both are tried."""
        tree = self.parse_once()
        errors = self.errors(tree.diagnostics)
        if errors and not self.old_keywords:
            self.old_keywords = True
            self.driver = self.start()
            tree = self.parse_once()
            self.old_keywords = not self.errors(tree.diagnostics)
            if not self.old_keywords:
                raise Refusal("source", errors)
        self.check(tree.diagnostics)
        return tree

    def parse_once(self) -> syntax.SyntaxTree:
        texts: dict[str, str] = self.request["texts"]
        roots = self.compiled()
        buffers = {}
        for path in dict.fromkeys([*roots, *texts]):
            text = texts[path] if path in texts else Path(path).read_text("utf-8", "replace")
            if self.old_keywords and path in roots and path.lower().endswith(".v"):
                text = f'`begin_keywords "1364-2005" {text}\n`end_keywords'
            buffers[path] = self.manager.assignText(path, text + "\n")
        options = self.driver.createOptionBag()
        preprocessor = options.preprocessorOptions
        preprocessor.predefines = self.request["defines"]
        preprocessor.additionalIncludePaths = self.request["includes"]
        options.preprocessorOptions = preprocessor
        tree = syntax.SyntaxTree.fromBuffers([buffers[p] for p in roots], self.manager, options)
        for include in tree.getIncludeDirectives():
            self.sought.add(include.path)
            if include.buffer:
                self.included[str(self.manager.getFullPath(include.buffer.id))] = include.path
        return tree

    def compile(self, tree: syntax.SyntaxTree, tops: list[str]) -> ast.Compilation:
        bag = self.driver.createOptionBag()
        options = bag.compilationOptions
        options.topModules = set(tops)
        if tops:
            options.paramOverrides = [f"{n}={v}" for n, v in self.request["parameters"].items()]
        bag.compilationOptions = options
        compilation = ast.Compilation(bag)
        for name in FOR_PROVERS:
            compilation.addSystemSubroutine(ast.NonConstantFunction(name, compilation.intType))
        compilation.addSyntaxTree(tree)
        self.compilations.append(compilation)  # Symbols do not keep their owner alive.
        return compilation

    def find_libraries(self, compilation: ast.Compilation) -> bool:
        """Adds the files of the library folders that are named like something missing."""
        if not self.request["libraryFolders"]:
            return False
        before = len(self.libraries)
        for problem in compilation.getAllDiagnostics():
            if problem.code in MISSING + MISSING_PACKAGE:
                names = [str(problem.args[0]) + end for end in self.request["libraryExtensions"]]
                self.sought.update(names)
                files = (Path(f, name) for f in self.request["libraryFolders"] for name in names)
                found = next((str(file) for file in files if file.is_file()), None)
                if found and found not in self.libraries + self.request["files"]:
                    self.libraries.append(found)
                    if problem.code in MISSING_PACKAGE:
                        self.packages.add(found)
        return len(self.libraries) > before

    def prune(self, compilation: ast.Compilation) -> bool:
        texts = {} if self.old_keywords else self.request["texts"]
        return pruning.prune(compilation.getRoot(), self.manager, texts)

    def choose_top(self, compilation: ast.Compilation) -> str:
        modules = [
            definition
            for definition in compilation.getDefinitions()
            if isinstance(definition, ast.DefinitionSymbol)
            and definition.definitionKind == ast.DefinitionKind.Module
        ]
        names = [module.name for module in modules]
        wanted = self.request["top"]
        if not modules:
            raise Refusal("no module", [])
        if wanted is not None:
            if wanted not in names:
                raise Refusal("no such top", names)
            return str(wanted)
        if len(names) == 1:
            return names[0]
        tops = [instance.definition for instance in compilation.getRoot().topInstances]
        own = [top for top in tops if self.manager.getFileName(top.location) not in self.libraries]
        chosen = [top.name for top in own or tops]
        if len(chosen) != 1:
            raise Refusal("which top", chosen or names)
        return str(chosen[0])

    def check_parameters(self, top: ast.InstanceSymbol) -> None:
        known = [
            p.name for p in top.body if isinstance(p, ast.ParameterSymbol) and not p.isLocalParam
        ]
        for name in self.request["parameters"]:
            if name not in known:
                raise Refusal("no such parameter", [name, *known])

    def check(self, diagnostics: pyslang.Diagnostics) -> None:
        errors = self.errors(diagnostics)
        if errors:
            raise Refusal("source", errors)

    def errors(self, diagnostics: pyslang.Diagnostics) -> list[str]:
        engine = self.driver.diagEngine
        severe = (pyslang.DiagnosticSeverity.Error, pyslang.DiagnosticSeverity.Fatal)
        found: list[str] = []
        for problem in diagnostics:
            if (
                len(found) < MOST_ERRORS
                and engine.getSeverity(problem.code, problem.location) in severe
            ):
                where = self.manager.getFullyExpandedLoc(problem.location)
                file = self.manager.getFileName(where) if where else ""
                line = self.manager.getLineNumber(where) if file else 0
                found.append(f"{file}\0{line}\0{engine.formatMessage(problem)}")
        return found
