/* An external merge sort of the events of a sweep. */
#ifndef SPILL_EVENT_SORT_H
#define SPILL_EVENT_SORT_H
#include "spill/spill_file.h"

/* Events are records of one size, a multiple of 8, that begin with this. They are sorted by at, and then by turn. */
struct event_key {
	double at;
	uint32_t turn;
	uint32_t data; /* the caller's */
};

/* Sorted runs in a temporary file. Set temp.folder and event_size, and leave the rest zero. */
struct event_runs {
	struct temp_file temp;
	size_t event_size;
	VECTOR(uint64_t) ends;
};

/* Copies the events to sorted, in order. O(n), with 16 bytes of scratch memory for each. */
bool events_sort(void *sorted, const void *events, size_t count, size_t event_size);
/* Appends sorted events, at least one, as the next run. */
bool event_runs_add(struct event_runs *runs, const void *sorted, size_t count);

/* Gets an event, which is valid only during the call, and the number of its run. */
typedef bool event_visitor(void *context, const void *event, size_t run);
/* Visits all events in order, through buffers of about so many bytes in all. O(n log k) for k runs. */
bool event_runs_merge(const struct event_runs *runs, size_t bytes, event_visitor *visit, void *context);
void event_runs_free(struct event_runs *runs);
#endif
