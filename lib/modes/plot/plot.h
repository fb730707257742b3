/* rplot: files into layers. */
#ifndef MODES_PLOT_PLOT_H
#define MODES_PLOT_PLOT_H
#include "draw/plot.h"
#include "modes/job.h"

struct plot_options {
	struct read_options reading;
	const char *color_by, *label; /* columns, which some of the files may lack; or NULL */
	struct span legend;           /* names of the first layers, with commas between; or no data */
	enum style style;
	size_t most_panels; /* up to MOST_PANELS */
	const struct canvas_methods *canvas;
	struct plot plot; /* its title, size and axes */
};

/* No paths means standard input. Uses only the job's box and output. */
bool report_plot(struct job *job, char *const *paths, size_t count, const struct plot_options *options);
#endif
