/* The values of options. A bad one is a usage error. */
#ifndef CLI_OPTION_VALUES_H
#define CLI_OPTION_VALUES_H
#include "cli/options.h"
#include "modes/job.h"
#include "number/decimal.h"

/* Each returns fallback if the option is not given. */
/* A whole number such as 12, 1e6, 10k or 2M. */
uint64_t option_count(const struct option *option, uint64_t least, uint64_t most, uint64_t fallback);
/* The place of its value in a list of words. */
size_t option_choice(const struct option *option, const char *choices, size_t fallback);
/* A size as sort takes it: KiB, or with a suffix from b K M G T %. */
size_t option_bytes(const struct option *option, size_t fallback);

/* One that is not negative, or with is_share from 0 to 1. Returns storage, or NULL if the option is not given. */
const struct decimal *option_number(const struct option *option, bool is_share, struct decimal *storage);
/* DX,DY, or one number for both; neither is negative. Returns storage, or NULL if the option is not given. */
const struct decimal *option_distances(const struct option *option, struct decimal storage[2]);
/* Up to four numbers with the separator between them; form names them. Returns how many, or 0 if it is not given. */
size_t option_numbers(const struct option *option, char separator, const char *form, double numbers[4]);
struct shard option_shard(const struct option *option);

size_t word_choice(const struct option *option, struct span word, const char *choices);
_Noreturn void refuse_value(const struct option *option, const char *expected);
#endif
