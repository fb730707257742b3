/* The command line. Each option is declared once, in a table from which parsing and --help both come, and is then asked
 * for by its long name. Whatever is wrong here is a usage error, and ends the command. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H
#include "number/decimal.h"

/* An entry without a name is a heading, and one without help ends the table. */
struct option {
	const char *name;
	char letter;
	const char *value; /* what --help calls it; NULL if it takes none */
	const char *help;
};

struct command {
	const char *name, *operands, *summary;
	const struct option *tables[8];
	const char *examples;
};

/* Answers --help and --version itself. Moves the operands to the front of argv, and returns how many there are. */
size_t options_parse(const struct command *command, int argc, char **argv);

/* An option that the command does not have is never given. */
bool option_given(const char *name);
/* NULL if it is not given. The last one counts. */
const char *option_text(const char *name);
/* The first of a list of names, with blanks between, that is given; or NULL. */
const char *first_given(const char *names);

/* A usage error if more than one of the list is given. Returns the place of the one that is, or fallback. */
size_t at_most_one(const char *names, size_t fallback);
/* A usage error if one of the first list is given together with one of the second. */
void options_exclude(const char *names, const char *others);
/* A usage error, saying that it needs what, if one of the list is given and the condition does not hold. */
void options_require(const char *names, bool condition, const char *what);
#endif
