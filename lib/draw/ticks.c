/* Chooses the ticks of an axis. They are counted in decimal integers, so a label reads 0.3 and never
 * 0.30000000000000004. */
#include "draw/ticks.h"

#include "number/decimal.h"

#include <math.h>

void ticks_choose(struct ticks *ticks, double low, double high, double least_step)
{
	struct decimal least = decimal_of(MAX(least_step, (high - low) / (MOST_TICKS - 1)));
	int64_t digits = (int64_t)least.digits, power = 1;

	for (; power * 10 <= digits; power *= 10)
		least.decimals--;
	int64_t step = digits == power ? 1 : digits <= 2 * power ? 2 : digits <= 5 * power ? 5 : 10;
	for (; least.decimals < 0; least.decimals++)
		step *= 10;
	double size = nearest_double((uint64_t)step, least.decimals);

	ticks->count = ticks->widest = 0;
	for (int64_t k = (int64_t)floor(low / size); ticks->count < MOST_TICKS; k++) {
		double value = copysign(nearest_double((uint64_t)(MAX(k, -k) * step), least.decimals), (double)k);
		char *text = ticks->items[ticks->count].text;

		if (value > high)
			break;
		if (value < low)
			continue;
		*print_units(text, k * step, least.decimals) = '\0';
		ticks->items[ticks->count++].value = value;
		ticks->widest = MAX(ticks->widest, strlen(text));
	}
}
