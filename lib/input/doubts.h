/* Warnings that a file has a second sensible reading. */
#ifndef INPUT_DOUBTS_H
#define INPUT_DOUBTS_H
#include "input/survey.h"

/* Warns once for each doubt that the survey bears out, spelling the options for both readings. False if warnings are
 * errors. It reorders the survey's areas. */
bool doubts_warn(struct survey *survey);
#endif
