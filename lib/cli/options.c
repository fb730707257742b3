#include "cli/options.h"

#include "base/file.h"
#include "cli/messages.h"

#include <unistd.h>

enum { MOST_OPTIONS = 96, HELP_COLUMN = 28 };

static struct setting {
	const struct option *option;
	const char *text;
} settings[MOST_OPTIONS];
static size_t setting_count;

static struct setting *setting_named(struct span name)
{
	for (size_t i = 0; i < setting_count; i++)
		if (span_equal(name, span_of(settings[i].option->name)))
			return &settings[i];
	return NULL;
}

static _Noreturn void refuse_unknown(struct span name)
{
	const char *nearest = NULL;
	size_t least = (name.size + 4) / 3;

	for (size_t i = 0; i < setting_count; i++) {
		struct span known = span_of(settings[i].option->name);
		size_t distance = name.size > 1 && known.size > name.size &&
						  span_equal(name, (struct span){known.data, name.size})
					  ? 1
					  : span_distance(name, known);

		if (distance < least) {
			least = distance;
			nearest = known.data;
		}
	}
	if (nearest)
		usage_error("unknown option --%s; did you mean --%s?", span_show(name).string, nearest);
	usage_error("unknown option --%s", span_show(name).string);
}

static _Noreturn void print_and_exit(const struct text *text)
{
	check(!text->failed && file_write(STDOUT_FILENO, "standard output", text_span(text)) &&
	      file_close(STDOUT_FILENO, "standard output"));
	_exit(0);
}

static _Noreturn void show_help(const struct command *command)
{
	struct text help = {0};

	text_add_format(&help, "usage: %s [OPTION...]%s%s\n%s\n", command->name, *command->operands ? " " : "",
			command->operands, command->summary);
	for (const struct option *const *table = command->tables; *table; table++) {
		for (const struct option *option = *table; option->help; option++) {
			size_t start = help.size;

			if (!option->name) {
				text_add_format(&help, "\n%s:\n", option->help);
				continue;
			}
			text_add_format(&help, option->letter ? "  -%c, " : "     %c",
					option->letter ? option->letter : ' ');
			text_add_format(&help, "--%s %s", option->name, option->value ? option->value : "");
			text_add_format(&help, "%*s%s\n", MAX(HELP_COLUMN - (int)(help.size - start), 2), "",
					option->help);
		}
	}
	text_add_format(&help, "\nExamples (more in man %s and man 7 rectkit):\n%s", command->name, command->examples);
	print_and_exit(&help);
}

/* attached is what follows the option in its own word, if anything does. Returns how many further words it used. */
static int take(const struct command *command, struct setting *setting, const char *attached, const char *next)
{
	const struct option *option = setting->option;
	struct text version = {0};

	if (!strcmp(option->name, "help"))
		show_help(command);
	if (!strcmp(option->name, "version")) {
		text_add_format(&version, "%s (rectkit) %s\n", command->name, RECTKIT_VERSION);
		print_and_exit(&version);
	}
	setting->text = !option->value ? "" : attached ? attached : next;
	if (!setting->text)
		usage_error("--%s needs a value, %s", option->name, option->value);
	return option->value && !attached;
}

static int take_long(const struct command *command, const char *word, const char *next)
{
	struct span rest = span_of(word), name = span_cut(&rest, '=');
	struct setting *setting = setting_named(name);

	if (!setting)
		refuse_unknown(name);
	if (rest.data && !setting->option->value)
		usage_error("--%s takes no value", setting->option->name);
	return take(command, setting, rest.data, next);
}

static int take_letters(const struct command *command, const char *word, const char *next)
{
	for (const char *letter = word; *letter; letter++) {
		struct setting *setting = settings;

		while (setting < settings + setting_count && setting->option->letter != *letter)
			setting++;
		if (setting == settings + setting_count)
			usage_error("unknown option -%s", span_show((struct span){letter, 1}).string);
		if (setting->option->value)
			return take(command, setting, letter[1] ? letter + 1 : NULL, next);
		(void)take(command, setting, NULL, NULL);
	}
	return 0;
}

size_t options_parse(const struct command *command, int argc, char **argv)
{
	size_t operands = 0;
	bool options_ended = false;

	for (const struct option *const *table = command->tables; *table; table++)
		for (const struct option *option = *table; option->help && setting_count < MOST_OPTIONS; option++)
			if (option->name)
				settings[setting_count++].option = option;
	for (int i = 1; i < argc; i++) {
		char *word = argv[i];

		if (options_ended || word[0] != '-' || !word[1])
			argv[operands++] = word;
		else if (!strcmp(word, "--"))
			options_ended = true;
		else
			i += word[1] == '-' ? take_long(command, word + 2, argv[i + 1])
					    : take_letters(command, word + 1, argv[i + 1]);
	}
	return operands;
}

const char *option_text(const char *name)
{
	const struct setting *setting = setting_named(span_of(name));

	return setting ? setting->text : NULL;
}

bool option_given(const char *name)
{
	return option_text(name);
}

/* Moves the list past the name that it returns, counting the names before that in *passed. */
static const char *next_given(struct span *names, size_t *passed)
{
	for (; names->data; ++*passed) {
		const struct setting *setting = setting_named(span_cut(names, ' '));

		if (setting && setting->text)
			return setting->option->name;
	}
	return NULL;
}

const char *first_given(const char *names)
{
	struct span rest = span_of(names);

	return next_given(&rest, &(size_t){0});
}

static void refuse_together(const char *one, const char *other)
{
	if (one && other)
		usage_error("--%s and --%s cannot be used together", one, other);
}

size_t at_most_one(const char *names, size_t fallback)
{
	struct span rest = span_of(names);
	size_t place = 0;
	const char *first = next_given(&rest, &place);

	refuse_together(first, next_given(&rest, &(size_t){0}));
	return first ? place : fallback;
}

void options_exclude(const char *names, const char *others)
{
	refuse_together(first_given(names), first_given(others));
}

void options_require(const char *names, bool condition, const char *what)
{
	if (!condition && first_given(names))
		usage_error("--%s needs %s", first_given(names), what);
}
