#ifndef MODES_INTER_TWO_FILES_H
#define MODES_INTER_TWO_FILES_H
#include "modes/inter/join.h"

/* Answers for all rows of the job's input, which is A. */
bool join_two_files(struct inter_run *run, struct reader *b);
#endif
