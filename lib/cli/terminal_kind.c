/* Reads TERM and the locale's variables. */
#include "cli/terminal_kind.h"

#include "base/basics.h"

#include <langinfo.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>

bool terminal_takes_escapes(void)
{
	const char *name = getenv("TERM");

	return name && *name && strcmp(name, "dumb") != 0;
}

static const char *locale_name(void)
{
	static const char *const variables[] = {"LC_ALL", "LC_CTYPE", "LANG"};

	for (size_t i = 0; i < COUNT_OF(variables); i++) {
		const char *name = getenv(variables[i]);

		if (name && *name)
			return name;
	}
	return "C";
}

bool terminal_takes_utf8(void)
{
	const char *name = locale_name();

	/* The name comes first: ssh and containers pass on locales that are not installed. */
	if (strcasestr(name, "utf-8") || strcasestr(name, "utf8"))
		return true;
	locale_t locale = newlocale(LC_CTYPE_MASK, name, (locale_t)0);
	if (!locale)
		return false;
	bool is_utf8 = !strcmp(nl_langinfo_l(CODESET, locale), "UTF-8");
	freelocale(locale);
	return is_utf8;
}
