#include "modes/inter/key_order.h"

static bool is_new_key(struct key_order *order, struct span key, uint32_t group, bool *is_new)
{
	size_t others = group_keys_count(&order->others);
	uint32_t number;

	if (group < group_keys_count(order->of_b)) {
		*is_new = !order->is_listed[group];
		order->is_listed[group] = true;
		return true;
	}
	if (!group_keys_number(&order->others, key, &number))
		return false;
	*is_new = number == others;
	return true;
}

bool key_order_add(struct key_order *order, const struct strings *keys, const uint32_t *groups)
{
	if (!order->is_listed &&
	    !(order->is_listed = memory_zeroed(group_keys_count(order->of_b), sizeof *order->is_listed)))
		return false;
	for (size_t i = 0; i < keys->ends.count; i++) {
		bool is_new;

		if (!is_new_key(order, strings_at(keys, i), groups[i], &is_new) ||
		    (is_new && !vector_push(&order->groups, groups[i])))
			return false;
	}
	return true;
}

void key_order_free(struct key_order *order)
{
	vector_free(&order->groups);
	group_keys_free(&order->others);
	memory_free(order->is_listed);
}
