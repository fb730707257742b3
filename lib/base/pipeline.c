/* Items get tickets in the order they are produced, and ticket t lives in slot t % slots:
 *
 *	committed <= (being worked on, or done and waiting) < produced <= committed + slots
 *
 * Whichever thread finds the oldest item done commits it, so no thread waits for its turn. */
#include "base/parallel.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/thread_team.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>

struct slot {
	bool done, failed;
	char cause[MESSAGE_SIZE];
};

struct run {
	const struct pipeline *stages;
	void *context;
	struct slot *slots;
	size_t slot_count;
	pthread_mutex_t lock;
	pthread_cond_t changed;
	size_t produced, committed, unclaimed; /* unclaimed: produced, but no thread works on it yet */
	bool producing, committing, ended;
	atomic_bool failed;
};

static _Thread_local struct turn current;

size_t pipeline_slots(void)
{
	return parallel_threads() == 1 ? 1 : 2 * parallel_threads();
}

static void record_failure(struct slot *slot)
{
	slot->failed = true;
	(void)snprintf(slot->cause, sizeof slot->cause, "%s", failure_message());
}

/* These three are entered and left with the lock held, and drop it around the stage. */
static void produce_next(struct run *run)
{
	size_t index = run->produced % run->slot_count;

	run->producing = true;
	pthread_mutex_unlock(&run->lock);
	enum step step = run->stages->produce(run->context, index);
	pthread_mutex_lock(&run->lock);
	run->producing = false;
	run->ended = run->ended || step != STEP_ITEM;
	if (step == STEP_FAILED) {
		record_failure(&run->slots[index]);
		run->slots[index].done = true;
	}
	run->produced += step != STEP_END;
	run->unclaimed += step == STEP_ITEM;
	pthread_cond_broadcast(&run->changed);
}

static void work_on_newest(struct run *run)
{
	current.ticket = run->produced - run->unclaimed--;
	size_t index = current.ticket % run->slot_count;

	pthread_mutex_unlock(&run->lock);
	bool worked = run->stages->work(run->context, index);
	pthread_mutex_lock(&run->lock);
	if (!worked) {
		record_failure(&run->slots[index]);
		run->ended = true;
	}
	run->slots[index].done = true;
}

static void commit_finished(struct run *run)
{
	while (!run->committing && !run->failed && run->slots[run->committed % run->slot_count].done) {
		size_t index = run->committed % run->slot_count;
		struct slot *slot = &run->slots[index];

		run->committing = true;
		pthread_mutex_unlock(&run->lock);
		if (!slot->failed && !run->stages->commit(run->context, index))
			record_failure(slot);
		pthread_mutex_lock(&run->lock);
		run->committing = slot->done = false;
		if (slot->failed)
			run->failed = run->ended = true;
		else
			run->committed++;
		pthread_cond_broadcast(&run->changed);
	}
}

static void serve(void *context)
{
	struct run *run = context;
	struct turn outer = current;

	current.run = run;
	pthread_mutex_lock(&run->lock);
	for (;;) {
		commit_finished(run);
		if (run->unclaimed)
			work_on_newest(run);
		else if (run->ended)
			break;
		else if (run->producing || run->produced - run->committed == run->slot_count)
			pthread_cond_wait(&run->changed, &run->lock);
		else
			produce_next(run);
	}
	pthread_mutex_unlock(&run->lock);
	current = outer;
}

/* Sees the first item through and produces the second, so that a small job never starts a thread. */
static void start_alone(struct run *run)
{
	struct turn outer = current;

	current.run = run;
	pthread_mutex_lock(&run->lock);
	produce_next(run);
	if (run->unclaimed)
		work_on_newest(run);
	commit_finished(run);
	if (!run->ended)
		produce_next(run);
	pthread_mutex_unlock(&run->lock);
	current = outer;
}

bool pipeline_run(const struct pipeline *stages, void *context)
{
	struct run run = {.stages = stages,
			  .context = context,
			  .slot_count = pipeline_slots(),
			  .lock = PTHREAD_MUTEX_INITIALIZER,
			  .changed = PTHREAD_COND_INITIALIZER};

	run.slots = memory_zeroed(run.slot_count, sizeof *run.slots);
	if (!run.slots)
		return false;
	start_alone(&run);
	thread_team_run(run.ended ? 1 : parallel_threads(), serve, &run);
	if (run.failed)
		failure_set("%s", run.slots[run.committed % run.slot_count].cause);
	memory_free(run.slots);
	return !run.failed;
}

struct turn pipeline_turn(void)
{
	return current;
}

bool pipeline_await(struct turn turn)
{
	struct run *run = turn.run;

	pthread_mutex_lock(&run->lock);
	while (run->committed != turn.ticket && !run->failed)
		pthread_cond_wait(&run->changed, &run->lock);
	pthread_mutex_unlock(&run->lock);
	return !run->failed || fail("cancelled");
}

bool pipeline_cancelled(void)
{
	return current.run && current.run->failed;
}
