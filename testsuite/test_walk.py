# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""--recursive: which files it takes, against git, and on trees that are hard to walk."""

import itertools
import os
import random
import sys
from pathlib import Path

import harness
from harness import expect

NAMES = ["a", "b", "ab", "a.c", "b.o", ".h", "a b", "é", "#a", "!a", "a ", "[a", "*", "B",
         "a[]b"]
GLOBS = ["a", "b", "ab", "*", "**", "**", "*.c", "*.o", "a*", "?", "??", "[ab]", "[!a]*", "[A-Z]",
         ".*", "a b", "é", r"\#a", r"\!a", "a\\ ", "[a", r"\[a", r"\*", "#a", "[[:alpha:]].?",
         "[^/]*.c", "[a/]", r"a\/b", r"**\/a", "a[]b", "[]a]", "a**b", "?**"]


def random_rules(rng):
    def rule():
        return (rng.choice(["", "", "!"]) + rng.choice(["", "", "/"])
                + "/".join(rng.choices(GLOBS, k=rng.choice([1, 1, 2, 3])))
                + rng.choice(["", "", "", "/", "  "]))
    return rng.choice(["\n", "\r\n"]).join(rule() for _ in range(rng.randint(1, 5)))


def grow(rng, directory, depth):
    if rng.random() < 0.6:
        (directory / ".gitignore").write_text(random_rules(rng), encoding="utf-8")
    for name in rng.sample(NAMES, 5):
        if depth > 0 and rng.random() < 0.4:
            (directory / name).mkdir()
            grow(rng, directory / name, depth - 1)
        else:
            (directory / name).write_text("text\n")


def taken(*options, cwd, **variables):
    result = harness.run(["sed", "--recursive", "-zn", *options, "F"], cwd=cwd, **variables)
    warning = b"sed: warning: git lists no files in .; if they are ignored, add --no-ignore\n"
    expect((result.returncode, result.stderr),
           (0, warning if "--git" in options and not result.stdout else b""))
    return result.stdout.split(b"\0")[:-1]


def listed_by_git(directory):
    listed = harness.run(["git", "ls-files", "-zco", "--exclude-standard"], cwd=directory)
    return sorted(listed.stdout.split(b"\0")[:-1], key=lambda path: path.split(b"/"))


def check(seed):
    harness.need("git")
    rng = random.Random(seed)
    with harness.scratch() as top:
        top = Path(top)
        harness.run(["git", "init", "-q", "--template=", top])
        (top / ".git/info").mkdir()
        (top / ".git/info/exclude").write_text(random_rules(rng), encoding="utf-8")
        grow(rng, top, 3)
        expected = listed_by_git(top)
        expect(taken(cwd=top, FRESHET_TUNING=rng.choice(harness.TUNINGS)), expected, f"seed {seed}")
        expect(taken("--git", cwd=top, FRESHET_TUNING=rng.choice(harness.TUNINGS)), expected,
               f"seed {seed}")
        inner = [os.path.dirname(path) for path in expected if b"/" in path]
        if inner:
            below = top / os.fsdecode(rng.choice(inner))
            expect(taken(cwd=below), listed_by_git(below), f"seed {seed}, in {below}")
    return 1


def test_against_git():
    for seed in range(60):
        check(seed)


def test_rules_with_odd_slashes_brackets_and_stars():
    """Releases of git differ on foo**/bar, so that is not among the generated rules."""
    files = ["a/b", "a[]b", "d/x.log", "foo/bar", "foo1/2/bar", "foo1/baz", "foobar", "x.log"]
    for rule, ignored in [("[^/]*.log", ["x.log"]), (r"a\/b", ["a/b"]), ("a[]b", []),
                          ("foo**/bar", ["foo/bar", "foo1/2/bar", "foobar"]),
                          ("f?o**/bar", ["foo/bar"])]:
        with harness.scratch() as top:
            harness.write_files(top, {".gitignore": rule.encode(), **dict.fromkeys(files, b"\n")})
            expect([name for name in files if name.encode() not in taken(cwd=top)], ignored, rule)


def test_a_linked_work_tree_has_the_excludes_of_its_repository():
    harness.need("git")
    with harness.scratch() as top:
        harness.run(["bash", "-c", """git init -q main; cd main; mkdir -p .git/info
            git -c user.name=x -c user.email= commit -q --allow-empty -m x; git worktree add ../tree
            echo b >.git/info/exclude; echo 1 >../tree/a; echo 2 >../tree/b"""], cwd=top)
        expect(taken(cwd=Path(top, "tree")), [b"a"])


def test_any_depth():
    with harness.scratch() as top:
        script = """
            down() { for i in $(seq 300); do $1 directory-$i-of-many; cd -P directory-$i-of-many
                     done; }
            (down mkdir; echo old >file); ulimit -n 40
            sed -i.bak --recursive s/old/new/; echo $?; (down :; cat file file.bak)
            rm -r directory-*"""
        expect(harness.run(["bash", "-c", script], cwd=top).stdout, b"0\nnew\nold\n")


def test_a_directory_that_becomes_a_link_is_not_followed():
    with harness.scratch() as top:
        script = """mkdir -p tree/a tree/b outside
            for file in tree/a/1 tree/a/2 tree/b/1 outside/1 outside/2; do echo old >$file; done
            swap='for d in a b; do mv tree/$d $d; ln -s ../outside tree/$d; done'
            sed -i'*~' --recursive -e s/old/new/ -e "e test -L tree/a || $swap" tree
            cat outside/* a/1"""
        expect(harness.run(["bash", "-c", script], cwd=top).stdout, b"old\nold\nnew\n")


def run_unprivileged(arguments, top, **variables):
    def give_up_root():
        if os.geteuid() == 0:
            os.setuid(65534)

    with open(harness.SED, "rb") as program:
        return harness.run_to_end(["sed", *arguments], cwd=top,
                                  executable=f"/dev/fd/{program.fileno()}", env=variables,
                                  pass_fds=[program.fileno()], preexec_fn=give_up_root)


def test_what_cannot_be_written_is_reported_and_the_rest_done():
    names = ["a", "b/1", "b/2", "c"]
    for options, tuning in itertools.product([[], ["--copy"]], ["", "threads"]):
        with harness.scratch() as top:
            harness.write_files(top, dict.fromkeys(names, b"old\n"))
            for name, mode in (".", 0o777), ("b", 0o555), ("b/1", 0o444), ("b/2", 0o444):
                Path(top, name).chmod(mode)
            for name in "ac" if os.geteuid() == 0 else "":
                os.chown(Path(top, name), 65534, -1)
            result = run_unprivileged(["-i", "--recursive", "--summary", *options, "s/old/new/"],
                                      top, FRESHET_TUNING=tuning)
            Path(top, "b").chmod(0o700)
            expect([Path(top, name).read_text() for name in names],
                   ["new\n", "old\n", "old\n", "new\n"])
        expect((result.returncode, result.stderr.decode().splitlines()[:5]),
               (4, ["a: 1 replacement", "sed: couldn't edit b/1: Permission denied",
                    "sed: couldn't edit b/2: Permission denied", "c: 1 replacement",
                    "2 files changed, 2 replacements"]))


def test_an_edit_that_patch_could_not_undo_is_named():
    with harness.scratch() as top:
        harness.write_files(top, {"a": b"old\n"})
        Path(top, "a").chmod(0o666)
        os.chmod(top, 0o555)
        result = run_unprivileged(["-i", "--copy", "--save-diff=-", "s/old/new/", "a"], top)
        os.chmod(top, 0o700)
    expect((result.returncode, result.stderr.splitlines()[:1]),
           (0, [b"sed: note: patch -R cannot undo the edit of a until its directory is writable"]))


def test_what_cannot_be_read_is_reported_and_the_rest_done():
    with harness.scratch() as top:
        os.chmod(top, 0o755)
        for name in "a", "b/file", "c", "d":
            Path(top, name).parent.mkdir(exist_ok=True)
            Path(top, name).write_text(f"{name}\n")
        for name in "b", "c":
            Path(top, name).chmod(0)
        result = run_unprivileged(["--recursive", ""], top)
        Path(top, "b").chmod(0o700)
    expect((result.returncode, result.stdout, result.stderr.splitlines()[:2]),
           (2, b"a\nd\n", [b"sed: can't read %c: Permission denied" % name for name in b"bc"]))


def test_a_directory_that_git_cannot_read_is_not_called_ignored():
    harness.need("git")
    closed = ["build", "new", "outer/inner"]
    with harness.scratch() as top:
        harness.write_files(top, {".gitignore": b"build/\n", "a": b"old\n",
                                  **{f"{name}/file": b"old\n" for name in closed}})
        harness.run(["git", "init", "-q"], cwd=top)
        if os.geteuid() == 0:
            harness.run(["chown", "-R", "65534", top])
        for name in closed:
            Path(top, name).chmod(0)
        result = run_unprivileged(["--git", "--summary", "-n", "/old/F"], top,
                                  PATH=os.environ["PATH"])
        for name in closed:
            Path(top, name).chmod(0o700)
    expect((result.returncode, result.stdout,
            [line for line in result.stderr.splitlines() if line.startswith((b"sed", b"passed"))]),
           (2, b"a\n", [b"sed: can't read new: Permission denied",
                        b"sed: can't read outer/inner: Permission denied",
                        b"passed over 1 ignored directory; --no-ignore takes it"]))


if __name__ == "__main__":
    harness.run_seeds(check, sys.argv[1:])
