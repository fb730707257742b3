/* The steps from the shared options to a finished job. All of these end the command on failure. */
#ifndef CLI_SETUP_H
#define CLI_SETUP_H
#include "cli/messages.h"
#include "cli/option_values.h"
#include "cli/shared_options.h"

struct operands {
	char *const *paths;
	size_t count;
};

struct operands cli_start(const struct command *command, int argc, char **argv);
/* What the shared options say about reading. */
struct read_options cli_read_options(enum wanted wanted);
/* Sets the box from such an option and --origin. False if the option is not given. */
bool cli_parse_box(const struct option *option, bool inclusive, struct rect *box);
/* Refuses a bad --box before any file is touched. */
void cli_check_box(const struct read_options *options);
/* Takes --temp-dir, and this option as --memory. */
void cli_limit_memory(struct job *job, const struct option *memory, size_t fallback);
/* Opens the operands as the job's input, and then settles the job's box, as a tile may turn out to be inclusive. */
void cli_open_input(struct job *job, struct operands operands, const struct read_options *options);
/* Opens the first operand as the job's input and the second, if there is one, as B. Returns B's reader, or NULL. */
struct reader *cli_open_sides(struct job *job, struct operands operands, const struct read_options *options,
			      enum row_keeping keep_of_b);
/* As output_options say. */
void cli_open_output(struct job *job);
/* For a command with output options of its own. A name that ends in .gz or .svgz compresses too. */
void cli_open_output_as(struct job *job, struct write_options options);
/* Closes the output if there is one, and frees the job. */
void cli_finish(struct job *job);

/* Ignoring case. path may be NULL. */
bool ends_with(const char *path, const char *ending);
#endif
