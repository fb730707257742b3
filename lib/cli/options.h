/* The command line. A command lists its options in groups, from which parsing, --help and the exclusions all come.
 * Whatever the user gets wrong here is a usage error, and ends the command. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H
#include "base/basics.h"
#include "modes/option.h"

/* A list of options, which ends with NULL. */
#define OPTIONS(...) ((const struct option *const[]){__VA_ARGS__, NULL})

/* What the command line needs to know of a mode's row. A list of them ends with an entry of zeros. */
struct mode_entry {
	const void *row;
	const struct option *option;
	const unsigned *flags;
};
#define MODE_ENTRY(mode) {.row = &(mode), .option = &(mode).option, .flags = &(mode).flags},

/* The command's modes that lack a flag, unless that is 0, and then the listed options, if there are any. */
struct option_set {
	unsigned modes_without;
	const struct option *const *options;
};

/* No option of the first set goes with one of the second. A message names them in this order. */
struct exclusion {
	struct option_set first, second;
};
#define EXCLUSIONS(...) ((const struct exclusion[]){__VA_ARGS__, {.first = {0}}})

static inline bool exclusion_ends_list(const struct exclusion *exclusion)
{
	return !exclusion->first.modes_without && !exclusion->first.options;
}

/* Any field may be NULL. --help shows the options and then the modes. */
struct option_group {
	const char *heading; /* without one, the group continues the one before it */
	const struct option *const *options;
	const struct mode_entry *modes; /* they exclude each other; only one group of a command has any */
	const struct exclusion *exclusions;
};
#define GROUPS(...) ((const struct option_group *const[]){__VA_ARGS__, NULL})

struct command {
	const char *name, *operands, *summary;
	const struct option_group *const *groups;
	const char *examples;
};

/* The parser answers these two itself. */
extern const struct option help_option, version_option;

/* Moves the operands to the front of argv, and returns how many there are. */
size_t options_parse(const struct command *command, int argc, char **argv);

/* Asking about an option that the running command lacks is a bug, and aborts. Shared code asks this first. */
bool command_has(const struct option *option);

bool option_given(const struct option *option);
/* Its value, the last if it is repeated; "" if it takes none; NULL if it is not given. */
const char *option_text(const struct option *option);

struct given_option {
	const struct option *option;
	const char *text;
};

/* All that are given, as they stand on the command line, with repeats. After the last, the option is NULL. */
struct given_option option_in_order(size_t index);

/* The row of the mode that is given, or else default_row. Two modes are a usage error. */
const void *options_choose_mode(const void *default_row);
/* The option at this place in the set, or NULL after the last. */
const struct option *option_set_member(struct option_set set, size_t index);
/* A usage error for the first of the group's exclusions that is broken. */
void options_check_exclusions(const struct option_group *group);
/* A usage error, saying that it needs what, if one of the list is given and the condition does not hold. */
void options_require(const struct option *const *options, bool condition, const char *what);
#endif
