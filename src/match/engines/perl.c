#include <config.h>

#include "match/engines/perl.h"

#include <stdlib.h>

#include "diag.h"
#include "match/engines/pcre.h"
#include "scan.h"
#include "tuning.h"
#include "xalloc.h"

enum {
    JIT_PAYS_AFTER = 2048, // bytes searched
    // Steps allowed at one starting place: PCRE2's default, and more for a long text.
    BASE_BUDGET = 10000000,
    BUDGET_PER_BYTE = 100,
};

// In a UTF-8 locale the pattern is compiled for each kind of text that turns up, since the
// easier kinds run faster. `FORM_MAIN` always exists.
enum form { FORM_MAIN, FORM_ASCII, FORM_INVALID, FORM_COUNT };

struct perl {
    const struct regex_spec *spec;
    bool utf;
    size_t work;
    struct pcre forms[FORM_COUNT];
    struct pcre *accelerated[FORM_COUNT]; // what runs for each form, once chosen
};

// Errs on the side of yes.
static bool has_repeat_after_choice(struct slice pattern) {
    static const char *const in_order[] = {"(", "|", ")", "*+{"};
    size_t seen = 0;
    for (size_t at = 0; at < pattern.len && seen < 4; at++)
        seen += one_of(pattern.data[at], in_order[seen]);
    return seen == 4;
}

static int build_form(struct perl *perl, enum form form, size_t *offset) {
    const struct regex_spec *spec = perl->spec;
    struct pcre_settings settings = {
        .options = (spec->ignore_case ? PCRE2_CASELESS : 0) |
                   (spec->multiline ? PCRE2_MULTILINE : 0) | (spec->dot_all ? PCRE2_DOTALL : 0) |
                   (spec->free_spacing ? PCRE2_EXTENDED : 0),
        .nul_is_newline = spec->multiline && spec->nul_lines,
        .locale_tables = locale.encoding == ENCODING_BYTES,
    };
    if (!perl->utf || form == FORM_ASCII)
        settings.options |= PCRE2_NEVER_UTF;
    else
        settings.options |= PCRE2_UTF | PCRE2_UCP | PCRE2_NEVER_BACKSLASH_C;
    if (PCRE_JIT_MISTAKES_CHOICES && has_repeat_after_choice(spec->pattern))
        settings.options |= PCRE2_NO_START_OPTIMIZE;
    if (form == FORM_INVALID)
        settings.options |= PCRE2_MATCH_INVALID_UTF;
    return pcre_build(&perl->forms[form], spec->pattern, settings, offset);
}

struct perl *perl_compile(const struct regex_spec *spec, struct regex_error *error) {
    if (locale.encoding == ENCODING_OTHER) {
        buffer_append_string(
            &error->message,
            _("Perl-style regular expressions need a UTF-8 or single-byte locale"));
        return NULL;
    }
    struct perl *perl = xzalloc(sizeof *perl);
    perl->spec = spec;
    // A pattern that is not valid text can only be meant as bytes.
    perl->utf = locale.encoding == ENCODING_UTF8 && chars_valid(spec->pattern);
    int code = build_form(perl, FORM_MAIN, &error->offset);
    if (code == 0)
        return perl;

    struct buffer reason = {0};
    pcre_append_reason(&reason, code);
    buffer_printf(&error->message, _("%s at offset %zu of the regular expression"),
                  buffer_string(&reason), error->offset);
    buffer_free(&reason);
    free(perl);
    return NULL;
}

size_t perl_group_count(const struct perl *perl) {
    return perl->forms[FORM_MAIN].group_count;
}

size_t perl_group_number(const struct perl *perl, const char *name) {
    int number = pcre2_substring_number_from_name(perl->forms[FORM_MAIN].code, (PCRE2_SPTR)name);
    return number < 0 ? UNSET : (size_t)number;
}

static struct pcre *accelerate(struct perl *perl, enum form form) {
    const struct slice pattern = perl->spec->pattern;
    size_t offset;
    if (form == FORM_ASCII &&
        (scan_non_ascii(pattern) < pattern.len || build_form(perl, form, &offset) != 0))
        form = FORM_MAIN;
    if (form == FORM_INVALID && build_form(perl, form, &offset) != 0)
        xalloc_die(); // it compiled before
    pcre_accelerate(&perl->forms[form]);
    return &perl->forms[form];
}

_Noreturn static void report_limit(const struct perl *perl, int error) {
    struct buffer reason = {0};
    pcre_append_reason(&reason, error);
    struct input_place place = diag_input_place();
    diag_fatal(_("cannot match /%s/ against line %ju of %s: %s"), perl->spec->pattern.data,
               place.line, place.name, buffer_string(&reason));
}

bool perl_search(struct perl *perl, struct subject *subject, size_t from, struct span *groups) {
    const struct slice text = subject->text;
    enum form form = FORM_MAIN;
    if (perl->utf && subject_kind(subject) == TEXT_NARROW)
        form = FORM_ASCII;
    else if (perl->utf && subject->kind == TEXT_OPAQUE)
        form = FORM_INVALID;

    struct pcre *pcre = perl->accelerated[form];
    int result = PCRE2_ERROR_MATCHLIMIT;
    if (!pcre && form != FORM_INVALID && !tuning.eager &&
        (perl->work += text.len + 32) < JIT_PAYS_AFTER) {
        pcre = &perl->forms[FORM_MAIN];
        result = pcre_run(pcre, text, from, JIT_PAYS_AFTER);
    }
    if (result < PCRE2_ERROR_NOMATCH) {
        if (!perl->accelerated[form])
            perl->accelerated[form] = accelerate(perl, form);
        pcre = perl->accelerated[form];
        result = pcre_run(pcre, text, from, BASE_BUDGET + BUDGET_PER_BYTE * text.len);
    }
    if (result < PCRE2_ERROR_NOMATCH)
        report_limit(perl, result);
    if (result > 0)
        pcre_copy_groups(pcre, pcre->offsets, (size_t)result, groups);
    return result > 0;
}

void perl_free(struct perl *perl) {
    for (size_t i = 0; perl && i < FORM_COUNT; i++)
        pcre_release(&perl->forms[i]);
    free(perl);
}
