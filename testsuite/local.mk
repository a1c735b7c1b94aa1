check_PROGRAMS = testsuite/engines
testsuite_engines_CFLAGS = $(OWN_CFLAGS)
testsuite_engines_CPPFLAGS = $(OWN_CPPFLAGS)
testsuite_engines_LDADD = $(OWN_LDADD)
