# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""The docs, completions, catalogues and layout agree with the program."""

import contextlib
import graphlib
import os
import re
import shlex
import shutil
from pathlib import Path

import harness
from harness import BUILD, SOURCE, expect
from pseudo_terminal import Terminal

COMPLETIONS = SOURCE / "build-aux" / "completions"
MANUALS = sorted(SOURCE.glob("doc/*.1"))
ROFF = {r"\-": "-", r"\e": "\\", r"\(aq": "'", r"\(ga": "`", r"\(ha": "^",
        r"\(ti": "~", r"\(dq": '"', r"\&": ""}
LAYERS = ["lib", "src/diag src/tuning src/backoff src/speculation", "src/io",
          "src/edit", "src/diff src/walk",
          "src/match/spec",
          "src/match/text", "src/match/syntax", "src/match/engines", "src/match", "src/script",
          "src/exec", "src/bulk", "src/lint src/s2p", "src/parallel", "src/run-options",
          "src/report", "src/job",
          "src/cli src/main"]


def plain_text(path):
    text = path.read_text(encoding="utf-8")
    if path.suffix != ".1":
        return text
    return re.sub("|".join(map(re.escape, ROFF)), lambda escape: ROFF[escape[0]], text)


def run_examples(path):
    """A page's examples run in order, in one directory."""
    blocks = re.findall(r"^(?:```console|\.EX)\n(.*?)^(?:```|\.EE)$", plain_text(path),
                        re.MULTILINE | re.DOTALL)
    assert blocks, "it has no examples"
    harness.need(*set(re.findall(r"\b(perl|parallel|patch|git) ", "".join(blocks))))
    with harness.scratch() as directory:
        for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", "".join(blocks),
                                         re.MULTILINE):
            result = harness.run(["bash", "-c", f"exec 2>&1; {command}"], cwd=directory,
                                 HOME=directory)
            expect(result.stdout.decode(), shown, command)


def tests():
    for path in SOURCE / "README", *MANUALS, SOURCE / "doc/guide.md", SOURCE / "doc/performance.md":
        yield f"the examples in {path.name}", lambda path=path: run_examples(path)


def options():
    source = (SOURCE / "src/cli/option-tables.c").read_text()
    letters = re.search(r'short_options\[\] = "(.*)"', source)[1]
    names = re.findall(r'\{"([a-z0-9-]+)", \w+_argument', source)
    assert len(names) > 20
    # GNU sed takes -V only to print its usage.
    return {f"-{letter}" for letter in letters if letter not in ":V"} | {
        f"--{name}" for name in names}


def options_missing_from(text):
    return options() - set(re.findall(r"(?<![\w-])--?[a-zA-Z][a-z0-9-]*", text))


def test_every_option_is_in_the_help_and_the_manual():
    expect(options_missing_from(harness.run(["sed", "--help"]).stdout.decode()), set())
    tags = re.findall(r"^\.TP\n(.*)", plain_text(SOURCE / "doc/sed.1"), re.MULTILINE)
    expect(options_missing_from(re.sub(r"\\f.", " ", " ".join(tags))), set())


def test_the_manuals_are_well_formed():
    harness.need("mandoc")
    # The "style" level would object to a date that is later than the clock.
    result = harness.run(["mandoc", "-Tlint", "-Wwarning", *MANUALS])
    expect([line for line in result.stdout.splitlines() if b"in the future" not in line], [])


def test_bash_completes():
    def offered(*words):
        return harness.run(["bash", "-c", f"""source {COMPLETIONS}/sed.bash
            COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)); _freshet_sed
            echo "${{COMPREPLY[*]}}" """, "-", "sed", *words]).stdout.decode()

    expect(options_missing_from(offered("-")), set())
    expect(offered("--color", "=", "a"), "auto always\n")


def test_the_line_in_the_readme_takes_the_name_back_from_bash_completion():
    framework = Path("/usr/share/bash-completion/bash_completion")
    if not framework.exists():
        raise harness.Skip("needs bash-completion")
    line = re.search(r"^echo '(.*)' >>~/.bash_completion$", plain_text(SOURCE / "README"),
                     re.MULTILINE)[1]
    installed = "/usr/local/share/bash-completion/completions/sed"
    with harness.scratch() as home:
        Path(home, ".bash_completion").write_text(
            line.replace(installed, str(COMPLETIONS / "sed.bash")))
        result = harness.run(["bash", "-c", f". {framework}; complete -p sed"], HOME=home)
    assert b"_freshet_sed" in result.stdout, result.stdout


def test_fish_completes():
    harness.need("fish")
    with harness.scratch() as home:
        result = harness.run(["fish", "--no-config", "-c", f"""set fish_complete_path
            source {COMPLETIONS}/sed.fish; complete -C 'sed -'"""], HOME=home)
    expect(options_missing_from(result.stdout.decode()), set())


def test_zsh_completes():
    harness.need("zsh")
    expect(options_missing_from((COMPLETIONS / "sed.zsh").read_text().replace("-i-", "-i")), set())
    with Terminal() as terminal, harness.scratch() as home:
        shutil.copy(COMPLETIONS / "sed.zsh", Path(home, "_sed"))
        Path(home, ".zshrc").write_text("fpath=(~ $fpath); autoload compinit; compinit -u -D\n"
                                        "PS1=ready")
        with harness.Process(["zsh", "-di"], stdin=terminal.device, stdout=terminal.device,
                             stderr=terminal.device,
                             env=harness.environment(HOME=home, TERM="vt100")) as shell:
            try:
                terminal.read_until(b"ready")
                terminal.type("sed --mu\t")
                terminal.read_until(b"st-change")
            finally:
                shell.kill()


def succeed(*command, cwd=BUILD):
    result = harness.run_to_end(command, cwd=cwd, env={**os.environ, "MAKEFLAGS": ""})
    assert result.returncode == 0, result.stderr.decode()
    return result.stdout.decode()


def test_the_catalogues_are_complete():
    harness.need("xgettext", "msgcmp")
    succeed("make", "pot")
    for catalogue in SOURCE.glob("po/*.po"):
        result = harness.run(["msgcmp", catalogue, BUILD / "po/freshet.pot"])
        expect((result.returncode, result.stderr), (0, b""), catalogue.name)


def write_configure_cache(path):
    """What configure has found out for the build under test."""
    log = (BUILD / "config.log").read_text(errors="replace").partition("## Cache variables.")[2]
    path.write_text("".join(re.findall(r"^(?!ac_cv_env_)\w+_cv_\w+=.*\n", log, re.MULTILINE)))


def same_configuration():
    """The arguments of configure for the build under test, but for places and names."""
    arguments = shlex.split(succeed("./config.status", "--config"))
    settings = re.findall(r"^(CC|CFLAGS|PCRE2_CFLAGS|PCRE2_LIBS) = (.*)",
                          (BUILD / "Makefile").read_text(), re.MULTILINE)
    kept = re.compile(r"--(with|host|(en|dis)able-(?!nls|links))|[A-Z_]+=")
    return [*filter(kept.match, arguments), *map("=".join, settings)]


def borrow_objects(tree):
    """Leaves to the compiler only the files that hold an installed name or place."""
    # Prerequisites come first, so that make finds them older. diag.o holds the path of the locales.
    for pattern in "lib/**/.dirstamp", "src/**/.dirstamp", "lib/**/*.o", "src/**/libfreshet_a-*.o":
        for path in BUILD.glob(pattern):
            if path.name != "libfreshet_a-diag.o":
                shutil.copy(path, tree / path.relative_to(BUILD))


def headers_of_the_build():
    """Those in the source tree that the compiler has read, by their paths there."""
    words = {word for top in ("lib", "src") for path in BUILD.glob(f"{top}/**/.deps/*.Po")
             for word in path.read_text().split() if word.endswith(".h")}
    paths = {(BUILD / word).resolve() for word in words}
    return {path.relative_to(SOURCE) for path in paths if path.exists()
            and (path.is_relative_to(SOURCE / "lib") or path.is_relative_to(SOURCE / "src"))}


@contextlib.contextmanager
def installed_copy(*options):
    """Build what a tarball would hold, and install it under a prefix of its own."""
    with harness.scratch() as top:
        source, prefix, cache = Path(top, "source"), Path(top, "prefix"), Path(top, "cache")
        succeed("make", "distdir", f"distdir={source}")
        write_configure_cache(cache)
        succeed("./configure", *same_configuration(), f"--cache-file={cache}",
                f"--prefix={prefix}", *options, cwd=source)
        succeed("make", "built-sources", cwd=source)
        # make notices a missing source file, but a missing header only if it has to compile.
        expect([path for path in headers_of_the_build() if not (source / path).exists()], [],
               "headers that the tarball lacks")
        borrow_objects(source)
        succeed("make", "install", cwd=source)
        yield prefix
        succeed("make", "uninstall", cwd=source)
        expect([path for path in prefix.rglob("*") if not path.is_dir()], [])


def test_an_installed_copy_speaks_german_and_knows_its_names():
    harness.need("de_DE.UTF-8")
    with installed_copy("--program-prefix=p") as prefix:
        result = harness.run(["sed", "k"], program=prefix / "bin/psed", LC_ALL="de_DE.UTF-8")
        expect(result.stderr.decode(),
               "sed: -e Ausdruck Nr. 1, Zeichen 1: diesen Befehl gibt es nicht: „k“\n")
        result = harness.run(["sed", "/[:space:]/d"], program=prefix / "bin/psed",
                             LC_ALL="de_DE.UTF-8")
        assert b"[[:space:]]" in result.stderr and b"syntax is" not in result.stderr, result.stderr
        expect(harness.run([prefix / "bin/pssed", r"s/\Ga/b/g"], b"aaca").stdout, b"bbca")
        help_text = harness.run([prefix / "bin/psed", "--help"]).stdout
        assert b" psed(1)" in help_text and b" psed -n " in help_text, help_text
        pages = {page.stem: plain_text(page) for page in prefix.glob("share/man/man1/*")}
        expect(sorted(pages), ["ppsed", "ps2p", "psed", "pssed"])
        for name, page in pages.items():
            assert f".TH {name.upper()} " in page and f"\n{name} - " in page, name
            expect(re.findall(r"(?:\\fB|[$|] )(?:s?sed|s2p)\b", page), [], name)


def layer_of(path):
    name = str(path.relative_to(SOURCE))
    return next(index for index, layer in enumerate(LAYERS)
                if name.startswith(tuple(layer.split())))


def includes():
    """For each module, which is a source file with its header, those that it includes."""
    graph = {}
    for path in *SOURCE.glob("src/**/*.[ch]"), *SOURCE.glob("lib/*.[ch]"):
        found = {(SOURCE / top / name).with_suffix("")
                 for name in re.findall(r'#include "(.*)"', path.read_text())
                 for top in ("src", "lib") if (SOURCE / top / name).exists()}
        graph.setdefault(path.with_suffix(""), set()).update(found - {path.with_suffix("")})
    return graph


def test_includes_point_one_way():
    graph = includes()
    for module, others in graph.items():
        for other in others:
            assert layer_of(other) <= layer_of(module), f"{module} includes {other}"
    graphlib.TopologicalSorter({module: others for module, others in graph.items()
                                if "src" in module.relative_to(SOURCE).parts}).prepare()


def test_only_the_matcher_sees_pcre2():
    graph = {path: {SOURCE / "src" / name
                    for name in re.findall(r'#include "(.*)"', path.read_text())}
             for path in SOURCE.glob("src/**/*.[ch]")}
    seeing = {path for path in graph if "<pcre2.h>" in path.read_text()}
    while more := {path for path in graph if graph[path] & seeing} - seeing:
        seeing |= more
    assert seeing and all(path.is_relative_to(SOURCE / "src/match") for path in seeing), seeing


def test_every_source_file_names_its_licence():
    patterns = ["src/**/*.[ch]", "src/*/*.pl", "lib/*.[ch]", "*/local.mk", "doc/*.1", "doc/*.sed",
                "po/*.h", "po/*.po", "testsuite/*.py", "testsuite/*.sh", "testsuite/**/*.[ch]",
                "testsuite/*/*.sed", "build-aux/completions/*", "*.a[cm]", "bootstrap", "dev"]
    for pattern in patterns:
        assert list(SOURCE.glob(pattern)), pattern
        for path in SOURCE.glob(pattern):
            head = path.read_bytes()[:300]
            assert (b"The Freshet authors" in head
                    and b"SPDX-License-Identifier: GPL-3.0-or-later" in head), path


def test_every_module_has_its_own_header():
    expect([path.name for path in SOURCE.glob("src/**/*.c")
            if not path.with_suffix(".h").exists()], ["main.c"])
