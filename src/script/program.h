// SPDX-FileCopyrightText: 2026 The Freshet authors
// SPDX-License-Identifier: GPL-3.0-or-later

// A compiled script: a vector of commands with the jumps linked.
#ifndef SCRIPT_PROGRAM_H
#define SCRIPT_PROGRAM_H

#include "lettercase.h"
#include "match/pattern.h"
#include "script/source.h"
#include "slice-map.h"

enum { NUMBERED_GROUPS = 10 }; // & and \1 to \9

struct regex {
    struct pattern *pattern; // null for the empty regex, which stands for the last one used
    struct slice written;    // between the delimiters, in the source
    struct slice flags;      // likewise, after them, for an address
    struct slice decoded;    // with its escapes replaced
    struct position position;
    bool ignores_case; // then so does the look-up of its match in a table
    size_t empty_len;  // of all the \V{name} in `decoded` whose values are empty
    size_t index;      // in the program's list
    // A repeated \V{name} takes a group that the script does not see. These are the script's
    // count, and the matcher's number for each of the script's.
    size_t group_count;
    size_t slots[NUMBERED_GROUPS];
    struct regex *next;
};

static inline size_t regex_slot(const struct regex *regex, size_t group) {
    return group < NUMBERED_GROUPS ? regex->slots[group] : group;
}

// Where a search that was asked for `want` has put a group; UNSET if the regex has no such group.
// If the groups were not asked for, one that is referred to is the whole match.
static inline size_t slot_of_group(const struct regex *regex, size_t group, enum want want) {
    return group > regex->group_count ? UNSET : want == WANT_GROUPS ? regex_slot(regex, group) : 0;
}

enum address_kind {
    ADDRESS_NONE,
    ADDRESS_LINE,     // number
    ADDRESS_EVERY,    // number~step
    ADDRESS_LAST,     // $
    ADDRESS_REGEX,    // /regex/
    ADDRESS_PLUS,     // +step
    ADDRESS_MULTIPLE, // ~step
    ADDRESS_ANY,      // +0 and ~0
};

struct address {
    enum address_kind kind;
    uintmax_t number;
    uintmax_t step;
    struct regex *regex;
};

enum file_kind { FILE_NAMED, FILE_STDIN, FILE_STDOUT, FILE_STDERR };

// A file of the commands w, W and R. Those that name the same one share it.
struct script_file {
    const char *name;
    enum file_kind kind;
    bool written;
    size_t index; // in the program's list
    struct script_file *next;
};

// A replacement is a list of parts, each some text and then perhaps a group.
struct part {
    struct slice text;
    size_t group;              // or UNSET
    size_t slot;               // its place among the spans of a match, unless the regex is empty
    const char *group_name;    // of \g{name} when the regex is the empty one
    const struct table *table; // if the group's text is a key, whose value is put in its place
    enum letter_case first;    // \u or \l
    enum letter_case rest;     // \U or \L
    struct part *next;
};

struct substitution {
    struct regex *regex;
    struct part *parts;
    size_t highest_group;
    enum want want;
    bool changes_case;
    bool looks_up;         // a part has a table, so a match counts only if that has the key
    struct slice constant; // the replacement if it is nothing but text; otherwise null
    uintmax_t occurrence;  // 0 if not given
    bool global;
    bool print;
    bool evaluate;
    bool in_all_spellings; // the flag C; the one part then has their table
    bool print_result;     // the p flag came after the e flag
    struct script_file *file;
    struct slice written; // the replacement and the flags, in the source
    struct slice flags;
};

struct pair {
    struct slice from;
    struct slice to;
};

struct transliteration {
    size_t count;
    struct pair pairs[];
};

enum argument {
    ARGUMENT_NONE,
    ARGUMENT_OPEN,
    ARGUMENT_CLOSE,
    ARGUMENT_COMMENT,
    ARGUMENT_VERSION,
    ARGUMENT_LABEL,
    ARGUMENT_JUMP,
    ARGUMENT_TEXT,
    ARGUMENT_SHELL,
    ARGUMENT_NUMBER,
    ARGUMENT_FILE_NAME,
    ARGUMENT_READ_FILE,
    ARGUMENT_WRITE_FILE,
    ARGUMENT_SUBSTITUTION,
    ARGUMENT_TRANSLITERATION,
};

enum { NOT_POSIX = -1 };

// What a command does, beyond working on the pattern space and writing to the output. From sets of
// these, independence.c works out what threads may do. A command that declares nothing is taken to
// have EFFECT_OUTSIDE, so that it runs alone.
enum effect {
    EFFECT_NONE = 1 << 0,
    EFFECT_READS_HOLD = 1 << 1,
    EFFECT_CHANGES_HOLD = 1 << 2,
    EFFECT_READS_LINE = 1 << 3,
    EFFECT_SHOWS_LINE_NUMBER = 1 << 4,
    EFFECT_WRITES_FILE = 1 << 5,
    EFFECT_LEAVES = 1 << 6, // never goes on to the next command
    EFFECT_QUITS = 1 << 7,
    EFFECT_OUTSIDE = 1 << 8, // reads a file or runs a program, which no worker may
};

struct command_kind {
    char letter;
    enum argument argument;
    int addresses;       // the most that it takes
    int posix_addresses; // and in POSIX, or NOT_POSIX
    unsigned effects;
};

// Null if there is no such command.
const struct command_kind *command_kind_of(int letter);

struct command {
    char letter;
    bool negated;
    bool has_number;
    bool prepends; // 0r
    struct address first;
    struct address last;
    size_t target; // where b, t and T go; the } of a {
    union {
        struct slice text; // a label, the name of r, or the text of a, i, c and e (null if none)
        uintmax_t number;
        struct script_file *file;
        struct substitution *substitution;
        struct transliteration *transliteration;
    };
    struct position position; // of the letter
    struct slice written;     // all of it, in that source
};

struct program {
    struct command *commands;
    size_t count;
    struct regex *regexes;
    size_t regex_count;
    struct script_file *files;
    size_t file_count;
    struct slice_map files_by_name[2]; // holds those that are read, and those that are written
    bool quiet;                        // the script starts with #n
    bool uses_empty_regex;
    bool has_empty_variable;      // in a regex
    bool has_variables;           // so that \V{name} has a meaning
    enum conformance conformance; // after any v command
    enum personality personality;
    struct position version_check; // the first v command, which leaves no other trace
    struct position end;
    struct match_cache match_cache; // used while compiling
    struct pool pool;
};

void program_free(struct program *program);

// Whether it has a command with one of these letters.
bool program_has(const struct program *program, const char *letters);

// The file that a command writes, or null.
const struct script_file *command_output(const struct command *command);

bool command_runs_shell(const struct command *command);

// A set of `enum effect`: those of its kind, and those of the flags of s.
unsigned command_effects(const struct command *command);

static inline bool command_is_unconditional(const struct command *command) {
    return command->first.kind == ADDRESS_NONE && !command->negated;
}

static inline bool command_selects_by_regex(const struct command *command) {
    return command->first.kind == ADDRESS_REGEX && command->last.kind == ADDRESS_NONE;
}

// Whether the number of a line alone says if the range selects it.
static inline bool command_has_fixed_range(const struct command *command) {
    return command->first.kind == ADDRESS_LINE &&
           (command->last.kind == ADDRESS_LINE || command->last.kind == ADDRESS_LAST);
}

static inline bool command_jumps(const struct command *command) {
    return one_of(command->letter, "btT");
}

static inline bool address_is_line_zero(const struct address *address) {
    return address->kind == ADDRESS_LINE && address->number == 0;
}

#endif
