// How a basic or extended regex is spelt for PCRE2. Every set is written out as the characters
// that gnulib regex says it holds, so PCRE2's own idea of classes and case is never used.
#ifndef MATCH_ENGINES_PCRE_PATTERN_H
#define MATCH_ENGINES_PCRE_PATTERN_H

#include "match/syntax/tree.h"

// What a pattern has to know about the text.
struct needs {
    bool knows_width;    // where multibyte characters begin and end; otherwise bytes will do
    bool alphabet;       // which of them may occur
    bool takes_clusters; // see struct charset
};

struct needs spelling_needs(const struct tree *tree);

// With `wide` the result is for PCRE2's UTF mode and holds for the alphabet as it is now.
// It assumes the options DOTALL and MULTILINE.
void spell_for_pcre(struct buffer *out, const struct tree *tree, bool wide);

#endif
