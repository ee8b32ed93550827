/* The CPU quota that control groups, of either version, put on this process. */
#ifndef WORKERS_CPU_QUOTA_H
#define WORKERS_CPU_QUOTA_H

/* Returns the least quota, in processors and rounded up; LONG_MAX if none can be found. */
long cpu_quota(void);

#endif
