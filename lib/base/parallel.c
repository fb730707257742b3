/* Parallel loops, and the team of threads behind them. There is no pool: a loop starts its threads and joins them.
 * Tasks are handed out by one atomic counter, so uneven ones balance themselves. */
#include "base/parallel.h"

#include "base/error.h"
#include "base/scratch.h"
#include "base/thread_place.h"
#include "base/thread_team.h"

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>

#define STACK_SIZE MIB /* below the usual 8 MiB, as stacks count against a limit on address space */

static _Thread_local bool in_team;
static _Thread_local size_t worker_number;

size_t parallel_threads(void)
{
	return in_team ? 1 : parallel_all_threads();
}

size_t parallel_worker(void)
{
	return worker_number;
}

struct team_member {
	pthread_t thread;
	size_t number;
	const struct thread_place *place;
	void (*body)(void *context);
	void *context;
};

static void *member_main(void *argument)
{
	struct team_member *member = argument;

	thread_place_release(member->place);
	in_team = true;
	worker_number = member->number;
	member->body(member->context);
	scratch_drop();
	return NULL;
}

/* A sandbox may forbid choosing a CPU, and the thread is worth more than its place. */
static bool start_member(struct team_member *member, pthread_attr_t *attributes, const struct thread_place *place)
{
	int error = pthread_create(&member->thread, attributes, member_main, member);

	if (error && error != EAGAIN && place->is_narrowed)
		error = pthread_create(&member->thread, NULL, member_main, member);
	return !error;
}

void thread_team_run(size_t size, void (*body)(void *context), void *context)
{
	struct team_member members[MOST_THREADS];
	pthread_attr_t attributes;
	struct thread_place place;
	size_t started = 0;
	bool was_in_team = in_team;

	if (size > 1 && pthread_attr_init(&attributes) == 0) {
		(void)pthread_attr_setstacksize(&attributes, STACK_SIZE); /* the default size works too */
		thread_place_elsewhere(&place, &attributes);
		for (; started + 1 < size; started++) {
			members[started] = (struct team_member){
				.number = started + 1, .place = &place, .body = body, .context = context};
			if (!start_member(&members[started], &attributes, &place))
				break;
		}
		(void)pthread_attr_destroy(&attributes);
	}
	in_team = in_team || size > 1;
	body(context);
	in_team = was_in_team;
	while (started)
		(void)pthread_join(members[--started].thread, NULL);
}

struct parallel_loop {
	size_t count;
	parallel_task *task;
	void *context;
	_Atomic size_t next;
	atomic_bool failed;
	char cause[MESSAGE_SIZE];
};

static void take_tasks(void *context)
{
	struct parallel_loop *loop = context;

	for (size_t index; !loop->failed && (index = loop->next++) < loop->count;)
		if (!loop->task(loop->context, index) && !atomic_exchange(&loop->failed, true))
			(void)snprintf(loop->cause, sizeof loop->cause, "%s", failure_message());
}

static bool loop_on_threads(size_t threads, size_t count, parallel_task *task, void *context)
{
	if (threads <= 1 || count <= 1) {
		for (size_t index = 0; index < count; index++)
			if (!task(context, index))
				return false;
		return true;
	}
	struct parallel_loop loop = {.count = count, .task = task, .context = context};
	thread_team_run(MIN(threads, count), take_tasks, &loop);
	return !loop.failed || fail("%s", loop.cause);
}

bool parallel_for(size_t count, parallel_task *task, void *context)
{
	return loop_on_threads(count > 1 ? parallel_threads() : 1, count, task, context);
}

bool parallel_for_always(size_t count, parallel_task *task, void *context)
{
	return loop_on_threads(parallel_all_threads(), count, task, context);
}
