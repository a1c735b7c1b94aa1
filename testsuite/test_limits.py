"""Extreme scripts and inputs get a result or a clear refusal, within bounds.

The bounds are caps on memory and processor time, far above what is needed and
far below what a wrong complexity would take.
"""

import harness
from harness import expect


def capped(command, megabytes=400, seconds=20):
    """Run a shell command; every process in it is under the caps."""
    caps = f"ulimit -t {seconds * 10}"
    if not harness.is_sanitized():  # the sanitizers reserve terabytes
        caps = f"ulimit -t {seconds} -v {megabytes * 1024}"
    result = harness.run(["bash", "-c", f"{caps}; {command}"], timeout=600)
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


def test_nesting():
    expect(capped(f"echo a | sed -E 's/{nested(1000)}/X/'"), (0, "X\n", ""))
    refused(f"sed -E 's/{nested(30000)}/X/'", 1, "nested more than 4000 deep")
    refused(f"sed -E 's/a{'?' * 30000}/X/'", 1, "nested more than 4000 deep")
    refused(f"sed -R 's/{nested(30000)}/X/'", 1, "too deeply nested")


def test_expansion():
    refused("sed -E 's/((a{999}){999}){999}/X/'", 1, "too large")
    refused("echo a | sed -E 's/(a|ab){1,32767}/X/'", 4, "too large")
    refused("sed -E 's/[[=a=]]{1,32767}/X/'", 1, "too large")


def test_a_regex_that_overflows_the_stack():
    code, out, err = capped(r"echo a | sed -E 's/(|)(\1\1)*/X/'")
    assert out == "Xa\n" or (code == 4 and "too complex" in err), (code, err)


def test_a_regex_on_which_gnulib_loops():
    code, out, err = capped(r"echo ' c,a' | sed -E 's/ (|A|.|b*)+/[\1]/'")
    assert out.startswith("[") or (code == 4 and "too complex" in err), err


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


def test_a_line_over_two_gibibytes():
    if harness.is_sanitized() or harness.available_memory() < 8 * 2**30:
        raise harness.Skip("needs 8 GiB of memory and no sanitizer")
    line = "{ head -c 2200M /dev/zero; echo abc; }"
    expect(capped(f"{line} | sed 's/b/X/' | tail -c 4", 8000, 120),
           (0, "aXc\n", ""))
    harness.need("libc-regex")  # gnulib's own copy has no such limit
    code, out, err = capped(f"{line} | sed 's/[[=b=]]/X/'", 8000, 120)
    assert code == 4 and "2 GiB" in err, (code, err)
