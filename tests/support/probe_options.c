/* Looks into a command's option tables, for tests/cli/exclusions.bats. It is linked with the command's own object file
 * and --wrap=cli_start, so that main hands it the tables, and never runs on.
 *
 * It prints each pair of options that exclude each other as four words: the name of each, and what --help calls its
 * value, or a dash. With the operand "foreign" it asks instead for an option that the command does not have. */
#include "cli/setup.h"

#include <stdio.h>
#include <stdlib.h>

static void print_pair(const struct option *one, const struct option *other)
{
	printf("%s %s %s %s\n", one->name, one->value ? one->value : "-", other->name,
	       other->value ? other->value : "-");
}

static void print_group(const struct option_group *group)
{
	for (const struct mode_entry *mode = group->modes; mode && mode->row; mode++)
		for (const struct mode_entry *later = mode + 1; later->row; later++)
			print_pair(mode->option, later->option);
	for (const struct exclusion *rule = group->exclusions; rule && !exclusion_ends_list(rule); rule++)
		for (size_t i = 0; option_set_member(rule->first, i); i++)
			for (size_t j = 0; option_set_member(rule->second, j); j++)
				print_pair(option_set_member(rule->first, i), option_set_member(rule->second, j));
}

struct operands probe(const struct command *command, int argc, char **argv) __asm__("__wrap_cli_start");

struct operands probe(const struct command *command, int argc, char **argv)
{
	static const struct option foreign_option = {.name = "foreign"};

	if (options_parse(command, argc, argv) && !strcmp(argv[0], foreign_option.name))
		exit(option_given(&foreign_option));
	for (const struct option_group *const *group = command->groups; *group; group++)
		print_group(*group);
	exit(fflush(stdout) != 0);
}
