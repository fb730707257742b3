/* Draws the progress bar from a thread of its own. Two advisory locks on bytes of standard error settle who has the
 * line: a command draws only while it holds the first, and none draws while another holds the second, which says that
 * results are going to the terminal. */
#include "cli/progress_bar.h"

#include "base/cleanup.h"
#include "base/machine.h"
#include "base/progress.h"
#include "cli/terminal_kind.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#define ERASE_TO_END "\033[K"
#define STACK_SIZE (256 * KIB)        /* the usual 8 MiB would count against a limit on address space */
enum { DRAWING_LOCK, PRINTING_LOCK }; /* bytes of standard error */
enum { BAR_WIDTH = 20, TICKS_IN_SECOND = 5 };

static struct {
	const char *command;
	pthread_t thread;
	pthread_mutex_t lock;
	pthread_cond_t stopping;
	bool running, stopped, on_terminal, takes_escapes;
	char eraser[LONGEST_ERASER]; /* clears the line, and returns to its start */
	atomic_bool drawn;
} bar = {.lock = PTHREAD_MUTEX_INITIALIZER, .stopping = PTHREAD_COND_INITIALIZER};

static struct flock lock_on(int byte, int type)
{
	return (struct flock){.l_type = (short)type, .l_whence = SEEK_SET, .l_start = byte, .l_len = 1};
}

/* False only if another process holds it; where locks do not work, each command draws. */
static bool set_lock(int byte, int type)
{
	struct flock lock = lock_on(byte, type);

	return fcntl(STDERR_FILENO, F_SETLK, &lock) == 0 || (errno != EAGAIN && errno != EACCES);
}

static bool held_by_another(int byte)
{
	struct flock lock = lock_on(byte, F_WRLCK);

	return fcntl(STDERR_FILENO, F_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
}

static bool in_background(void)
{
	pid_t foreground = tcgetpgrp(STDERR_FILENO);

	return foreground > 0 && foreground != getpgrp();
}

static void format_amount(char *text, size_t size, double amount, const char *unit)
{
	const char *prefix = " kMGT";

	for (; amount >= 1000 && prefix[1]; prefix++)
		amount /= 1000;
	(void)snprintf(text, size, "%.*f %.*s%s%s", *prefix != ' ', amount, *prefix != ' ', prefix,
		       *prefix != ' ' && strlen(unit) > 1 ? " " : "", unit);
}

/* The last column stays empty, or some terminals would wrap. */
static int line_width(void)
{
	struct winsize window = {0};
	int columns = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col ? window.ws_col : 80;

	return MIN(columns - 1, LONGEST_ERASER - (int)sizeof "\r\r");
}

/* Without escape codes, only blanks can erase. */
static void choose_eraser(void)
{
	bar.takes_escapes = terminal_takes_escapes();
	if (bar.takes_escapes)
		(void)snprintf(bar.eraser, sizeof bar.eraser, "\r" ERASE_TO_END);
	else
		(void)snprintf(bar.eraser, sizeof bar.eraser, "\r%*s\r", line_width(), "");
}

static void draw(struct progress now, double seconds)
{
	char line[256], done[48], rate[48], share[BAR_WIDTH + 16] = "";
	char fitted[LONGEST_ERASER + sizeof ERASE_TO_END];
	int width = line_width();

	if (now.total) {
		double part = MIN((double)now.done / (double)now.total, 1);

		(void)snprintf(share, sizeof share, " [%-*.*s] %3d%%", BAR_WIDTH, (int)(part * BAR_WIDTH),
			       "####################", (int)(part * 100));
	}
	format_amount(done, sizeof done, (double)now.done, now.unit);
	format_amount(rate, sizeof rate, (double)now.done / seconds, now.unit);
	if (now.done)
		(void)snprintf(line, sizeof line, "%s: %s%s %s, %s/s", bar.command, now.phase, share, done, rate);
	else
		(void)snprintf(line, sizeof line, "%s: %s, %.0f s", bar.command, now.phase, seconds);
	if (bar.takes_escapes)
		(void)snprintf(fitted, sizeof fitted, "\r%.*s" ERASE_TO_END "\r", width, line);
	else
		(void)snprintf(fitted, sizeof fitted, "\r%-*.*s\r", width, width, line);
	bar.drawn = true;
	(void)!write(STDERR_FILENO, fitted, strlen(fitted));
}

static bool wait_a_tick(void)
{
	struct timespec until = {0};

	(void)clock_gettime(CLOCK_REALTIME, &until);
	until.tv_nsec += 1000000000 / TICKS_IN_SECOND;
	until.tv_sec += until.tv_nsec / 1000000000;
	until.tv_nsec %= 1000000000;
	while (!bar.stopped && pthread_cond_timedwait(&bar.stopping, &bar.lock, &until) == 0)
		continue;
	return !bar.stopped;
}

static void *keep_drawing(void *unused)
{
	struct progress last = progress_now();
	double last_tick = machine_seconds(), phase_start = last_tick;

	pthread_mutex_lock(&bar.lock);
	for (int ticks = 1; wait_a_tick(); ticks = MIN(ticks + 1, TICKS_IN_SECOND)) {
		struct progress now = progress_now();

		if (now.phase != last.phase || now.done < last.done)
			phase_start = last_tick;
		last = now;
		last_tick = machine_seconds();
		if (held_by_another(PRINTING_LOCK))
			bar.drawn = false; /* that command has cleared the line */
		else if (ticks == TICKS_IN_SECOND && now.phase && !in_background() && set_lock(DRAWING_LOCK, F_WRLCK))
			draw(now, last_tick - phase_start);
	}
	pthread_mutex_unlock(&bar.lock);
	return unused;
}

void progress_bar_start(const char *command, bool forced)
{
	bar.command = command;
	bar.on_terminal = isatty(STDERR_FILENO);
	pthread_attr_t attributes;
	if ((!forced && !bar.on_terminal) || pthread_attr_init(&attributes) != 0)
		return;
	choose_eraser();
	(void)pthread_attr_setstacksize(&attributes, STACK_SIZE); /* the default size works too */
	signals_hold(); /* the new thread inherits this, and leaves signals to those that may hold them */
	bar.running = pthread_create(&bar.thread, &attributes, keep_drawing, NULL) == 0;
	signals_release();
	(void)pthread_attr_destroy(&attributes);
}

void progress_bar_erase_now(void)
{
	if (atomic_exchange(&bar.drawn, false))
		(void)!write(STDERR_FILENO, bar.eraser, strlen(bar.eraser));
}

void progress_bar_stop(void)
{
	if (!bar.running)
		return;
	pthread_mutex_lock(&bar.lock);
	bar.stopped = true;
	pthread_cond_signal(&bar.stopping);
	pthread_mutex_unlock(&bar.lock);
	(void)pthread_join(bar.thread, NULL);
	bar.running = false;
	progress_bar_erase_now();
	(void)set_lock(DRAWING_LOCK, F_UNLCK);
}

const char *progress_bar_eraser(void)
{
	return bar.drawn || (bar.on_terminal && held_by_another(DRAWING_LOCK)) ? bar.eraser : "";
}

void progress_bar_make_way(int fd, bool closing)
{
	bool prints = !closing && isatty(fd);

	if (closing || prints)
		progress_bar_stop();
	if (prints && set_lock(PRINTING_LOCK, F_WRLCK))
		(void)!write(STDERR_FILENO, progress_bar_eraser(), strlen(progress_bar_eraser()));
}
