/* Keeps an output from replacing what the tool reads. Every error here ends the tool. */
#ifndef SINKS_GUARD_H
#define SINKS_GUARD_H

#include "options/settings.h"
#include "sinks/sink.h"

/*
 * Plans the sink of --output. The inputs and lists must exist, and the sink be none of them, except
 * that --rewrite may replace all of its only input.
 */
struct sink plan_output(const struct settings *settings);

#endif
