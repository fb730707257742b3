/* The options that commands share, and the steps from them to a finished job. All of these end the command on failure.
 */
#ifndef CLI_SETUP_H
#define CLI_SETUP_H
#include "cli/messages.h"
#include "cli/option_values.h"

extern const struct option input_options[], inclusive_options[], box_options[], b_options[], memory_options[],
	output_options[], general_options[];

struct operands {
	char *const *paths;
	size_t count;
};

struct operands cli_start(const struct command *command, int argc, char **argv);
/* What the shared options say about reading. */
struct read_options cli_read_options(void);
/* Takes --inclusive and --box. */
void cli_prepare(struct job *job);
/* Takes --memory and --temp-dir. */
void cli_limit_memory(struct job *job, size_t fallback);
/* Opens the operands as the job's input. */
void cli_open_input(struct job *job, struct operands operands, const struct read_options *options);
/* Opens the first operand as the job's input and the second, if there is one, as B. Returns B's reader, or NULL. */
struct reader *cli_open_sides(struct job *job, struct operands operands, const struct read_options *options);
void cli_open_output(struct job *job);
/* Closes the output, and frees the job. */
void cli_finish(struct job *job);

/* Ignoring case. path may be NULL. */
bool ends_with(const char *path, const char *ending);
#endif
