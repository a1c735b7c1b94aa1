# SPDX-FileCopyrightText: 2026 The Freshet authors
# SPDX-License-Identifier: GPL-3.0-or-later

"""Extreme scripts and inputs get a result or a clear refusal, within bounds.

The bounds are caps on memory and processor time, far above what is needed and
far below what a wrong complexity would take.
"""

import signal
from pathlib import Path

import harness
from harness import expect


def capped(command, megabytes=400, seconds=20, stdin=""):
    """Run a shell command; every process in it is under the caps."""
    caps = f"ulimit -t {seconds * 10}"
    if not harness.is_sanitized():  # the sanitizers reserve terabytes
        caps = f"ulimit -t {seconds} -v {megabytes * 1024}"
    result = harness.run(["bash", "-c", f"{caps}; {command}"], stdin.encode(), timeout=600)
    return result.returncode, result.stdout.decode(), result.stderr.decode()


def refused(command, status, reason):
    code, out, err = capped(command)
    assert (code, out) == (status, "") and reason in err, (code, out, err)


def nested(depth):
    return "(" * depth + "a" + ")" * depth


def test_the_largest_repeat_count():
    expect(capped("echo a | sed -E 's/a{1,32767}/X/;s/.{,32767}/&Y/I'"),
           (0, "XY\n", ""))


def test_a_large_count_of_an_invalid_byte():
    expect(capped(r"echo a | sed -E '/\xf0{30000}\xdc/d'", seconds=2), (0, "a\n", ""))


def test_many_y_commands_on_wide_text():
    expect(capped("echo жa€ | sed '" + "y/жa/aж/;" * 1001 + "'", megabytes=60), (0, "aж€\n", ""))


def test_nesting():
    expect(capped(f"echo a | sed -E 's/{nested(1000)}/X/'"), (0, "X\n", ""))
    refused(f"sed -E 's/{nested(30000)}/X/'", 1, "nested more than 4000 deep")
    refused(f"sed -E 's/a{'?' * 30000}/X/'", 1, "nested more than 4000 deep")
    refused(f"sed -R 's/{nested(30000)}/X/'", 1, "too deeply nested")


def test_expansion():
    refused("sed -E 's/((a{999}){999}){999}/X/'", 1, "too large")
    expect(capped("echo a | sed -E 's/(a|ab){1,32767}/X/'"), (0, "X\n", ""))
    refused(r"sed -E 's/.\xff{1,32767}/X/'", 1, "too large")


def test_a_regex_on_which_gnulib_overflows_the_stack():
    expect(capped(r"echo a | sed -E 's/(|)(\1\1)*/X/'"), (0, "Xa\n", ""))
    # The invalid byte leaves it to gnulib.
    code, out, err = capped(r"echo a | sed -E 's/(|)(\1\1)*|.\xff/X/'")
    assert out == "Xa\n" or (code == 4 and "too complex" in err), (code, err)


def test_an_overflow_keeps_the_output_before_it_and_leaves_no_file():
    sed = r"sed -E 's/^a(|)(\1\1)*|.\xff/X/'"
    code, out, err = capped(f"{{ seq 1000; echo a; seq 1000; }} | {sed}")
    assert out.startswith("".join(f"{n}\n" for n in range(1, 1001))), (code, out[-20:], err)
    with harness.scratch() as directory:
        code, _, err = capped(f"cd {directory}; echo a >f; {sed} -i f")
        expect(harness.snapshot(directory), {"f": b"a\n" if code == 4 else b"X\n"}, err)


def test_an_overflow_may_arrive_as_either_signal():
    if not Path("/proc/self/status").exists():
        raise harness.Skip("needs /proc")
    _, out, _ = capped(r"echo aa | sed -E '/(a)\1|.\xff/e exec grep SigCgt /proc/$PPID/status'")
    caught = int(out.split()[1], 16)
    expect([caught >> (number - 1) & 1 for number in (signal.SIGSEGV, signal.SIGBUS)], [1, 1])


def test_a_regex_on_which_gnulib_loops():
    line = r"{ printf %0100000d 0 | tr 0 c; echo; }"
    sed = f"LSAN_OPTIONS={harness.ABANDONED_REGEX} sed"
    expect(capped(rf"echo ' c,a' | {sed} -E 's/ (|A|.|b*)+/[\1]/'"), (0, "[a]\n", ""))
    code, out, err = capped(rf"{line} | sed -E 's/c(|A|.|b*|\xff)+/[\1]/'", seconds=10)
    assert out.startswith("[") or (code == 4 and "too complex" in err), err


def test_hard_regexes_on_a_long_line_are_linear():
    words = "the cat sat on a mat " * 30000
    sentences = "the cat sat on a mat, and on a hat. " * 20000
    for script, line, result in [
            (r"/\<.*[0-9]/d", words, words),
            (r"/\<.*[0-9]x/d", words + "1 x", words + "1 x"),
            ("s/([a-z ]*|x)[=:]/X/", words, words),
            ("s/([a-z ]*|x)[=:]y/X/", words + ".=", words + ".="),
            ("s/(the|then).*[0-9]+/X/", "the1" + words, "X" + words),
            (r"s/([a-z]+ ?)+\./X/g", sentences, "the cat sat on a mat, X " * 20000),
            (r"s/(\<[a-z]+ ?|t)+\./X/g", words + ",a.", words + ",X"),
            (r"s/(\<[a-z]* ?|t){2,20}[0-9]/X/", words + ",a b1", words + ",X"),
            (r"/(.*)(.*)\1\2[0-9]/d", words, words),
            (r"s/^(a|aa)*(b)\2c/X/;s/(a|aa)*\1b*c/Y/", "a" * 500 + "bdaac", "a" * 500 + "bdY")]:
        expect(capped(f"sed -E '{script}'", seconds=10, stdin=line), (0, result, ""), script)


def test_a_hard_line_that_is_never_reached():
    lines = "".join(f"{n}\n" for n in range(1, 100)) + "0" * 3000 + "!1x\n" + "1\n" * 1000
    for stop in "5q", "/5/q":
        for regex in r"^(0*)(0*)(0*)(0*)(0*)\5\4\3\2\1[0-9]x", r"(|)(\1\1)*x|.\xff!":
            expect(capped(f"sed -nE '/{regex}/p;{stop}'", seconds=5, stdin=lines),
                   (0, "", ""), regex)


def test_a_long_replacement_takes_little_memory():
    expect(capped("yes '' | head -n 200000 | sed \"s/^/$(printf %04000d 0)/\" | wc -c", 30),
           (0, "800200000\n", ""))


def test_a_block_is_not_searched_again_for_each_line():
    expect(capped("yes 'żółć ſ łąka' | head -n 3000000 | sed /missing/Id | wc -l", seconds=3),
           (0, "3000000\n", ""))
    expect(capped(r"yes $'x\ny' | head -n 10000000 | sed '$!N;/foo\|bar/d;s/x\n/y/;P;D' | wc -l",
                  seconds=3), (0, "5000000\n", ""))


def test_many_commands_labels_and_braces():
    for script in (r"s/.*/s,w&x,y,/", r"s/.*/b l&\n:l&/",
                   "1,50000s/.*/{/;50001,$s/.*/}/"):
        expect(capped(f"seq 1000 | sed -f <(seq 100000 | sed '{script}')"
                      " | tail -n 1", 1000), (0, "1000\n", ""), script)


def test_streaming_takes_little_memory():
    expect(capped("seq 10000000 | sed 's/9$/x/;$!N;P;D' | tail -n 1", 30),
           (0, "10000000\n", ""))


def test_loops_over_a_growing_pattern_space_are_linear():
    for script in (r":a;N;s/\n/,/;ta", r":a;N;s/ *\n */,/g;ta", "H;$!d;x;s/.//",
                   ":a;/none.$/!{N;ba}", ":a;$!{N;ba};P;D"):
        expect(capped(f"seq 2000000 | sed '{script}' | wc -c"),
               (0, "14888896\n", ""), script)


def test_a_long_line_is_linear():
    for script in ("s/0/1/g", "s/(0+0+)+1//", "s/0.*0.*[1-9]//",
                   "s/[0-9]*[a-z]//"):
        expect(capped(f"printf '%03000000d\\n' 0 | sed -E '{script}' | wc -c"),
               (0, "3000001\n", ""), script)


def test_a_digit_range_with_the_m_flag_is_linear():
    harness.need("en_US.UTF-8")
    expect(capped("seq 1000000 | LC_ALL=en_US.UTF-8 sed ':a;N;$!ba;s/^[0-9]/x/Mg'"
                  " | tail -n 1"),
           (0, "x000000\n", ""))


def test_a_diff_of_every_line():
    harness.need("patch")
    with harness.scratch() as directory:
        expect(capped(f"cd {directory}; seq 500000 >f; sed y/12/21/ f >g;"
                      "sed --diff y/12/21/ f >d; patch -sp0 <d; cmp f g"),
               (0, "", ""))


def test_a_diff_takes_little_memory_and_finds_its_place_again():
    with harness.scratch() as directory:
        expect(capped(f"cd {directory}; seq 6000000 >f; tr 0-9 a-j <f >big"), (0, "", ""))
        for script, count in [("5000000s/$/x/", 2), ("s/$/x/", 12000000),
                              ("1000,3000000d", 2999001), ("1000r big", 6000000)]:
            expect(capped(f"cd {directory}; sed --diff '{script}' f |"
                          "LC_ALL=C grep -c '^[-+][^-+]'", 50),
                   (0, f"{count}\n", ""), script)


def test_a_line_over_two_gibibytes():
    if harness.is_sanitized() or harness.available_memory() < 8 * 2**30:
        raise harness.Skip("needs 8 GiB of memory and no sanitizer")
    # Large writes, and huge pages where glibc offers them, spare the kernel most of its work.
    line = ("export GLIBC_TUNABLES=glibc.malloc.hugetlb=1;"
            "{ dd if=/dev/zero bs=1M count=2200 2>/dev/null; echo abc; }")
    expect(capped(f"{line} | sed 's/b/X/' | tail -c 4", 8000, 120),
           (0, "aXc\n", ""))
    harness.need("libc-regex")  # gnulib's own copy has no such limit
    code, out, err = capped(rf"{line} | sed 's/b.\|\xff/X/'", 8000, 120)
    assert code == 4 and "2 GiB" in err, (code, err)


def test_a_leading_dot_star_is_tried_once_in_a_perl_style_pattern():
    """Tried at each place, it would take hours. The (?| leaves the second without a tree."""
    line = """{ printf %02000000d 0; echo '"version":"v1"'; }"""
    for regex in '.*"version":"([0-9]+)".*', '.*"version":"(?|([0-9]+))".*':
        expect(capped(f"{line} | sed -Rn 's/{regex}/\\1/p'"), (0, "", ""), regex)


def test_a_small_stack():
    if harness.is_sanitized():
        raise harness.Skip("the sanitizers make large frames")
    with harness.scratch() as directory:
        for arguments in ["-i s/1/x/ f", "-i.bak --copy s/2/x/ f", "-n '$p' f", "--diff s/$/x/ <f",
                          "-i --recursive --summary --save-diff=- s/3/x/", "--lint=portable 1d",
                          r"-E 's/(4|45)+(.)\2/\u&/g' f", r"-R 's/(?:5|(?=6)\d)+/x/' f",
                          "--text -i --keep-unchanged '$s/^/x/' f"]:
            status, _, err = capped(f"cd {directory}; seq 300000 >f; ulimit -s 40;"
                                    f"sed {arguments} >/dev/null")
            expect(status, 0, (arguments, err))


def test_every_pass_over_a_long_script_is_linear():
    if harness.is_sanitized():
        raise harness.Skip("the sanitizers' strstr measures all the text at each call")
    count = 100000
    lines = {"empty regexes": lambda n: rf"/k{n}=\(.*\)/s//\1/",
             "backward jumps": lambda n: f":{n}\nb{n - 1}" if n else f"b{count - 1}\n:0\nb",
             "files": lambda n: f"/zz/R no-such-file-{n}", "findings": lambda n: rf"s/a\n{n}/b/"}
    with harness.scratch() as directory:
        for name, line in lines.items():
            Path(directory, "s").write_text("\n".join(map(line, range(count))))
            for command in "sed", "sed --lint=portable", "sed --must-change=each", "s2p":
                status, _, _ = capped(f"{command} -f {directory}/s </dev/null &>/dev/null", 1000, 5)
                assert status in (0, 1, 3), (name, command, status)


def test_a_search_without_back_references_is_linear():
    line = "{ yes %s | head -n 500000 | tr -d '\\n'; echo '%s'; }"
    for unit, end, regex, last in [("ab", "x", "(a|b)*c|x", "bY"), ("ab", "x", "(ab|a)*c|x", "bY"),
                                   ("a", "cb", "(a*)*b", "cY"), ("a", "c b", r"(a?|\w+)+b", " Y"),
                                   ("'\"\\'", "x.", r'"([^"\\]|\\.)*"$|\.', "xY")]:
        expect(capped(f"{line % (unit, end)} | sed -E 's/{regex}/Y/' | tail -c 3", 200, 5),
               (0, last + "\n", ""), regex)


def test_a_loop_that_the_text_decides_takes_no_memory():
    line = """{ printf '"'; yes 'abc\\"' | head -n 4000000 | tr -d '\\n'; echo '"'; }"""
    for regex in r'"([^"\\]|\\.)*"', r'.([^"\\]|\\.|"$)*':
        expect(capped(rf"{line} | sed -E 's/{regex}/<\1>/' | wc -l", 100), (0, "1\n", ""), regex)


def test_a_referenced_group_in_a_loop_is_bounded():
    expect(capped(r"printf '%02000dcb\n' 0 | tr 0 a | sed 's/^\(a*\)*\1b/X/' | wc -c", 100, 10),
           (0, "2003\n", ""))
