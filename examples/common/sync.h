/* Makes what was written to a file or folder survive a power cut.
 * macOS hides F_FULLFSYNC under _POSIX_C_SOURCE, so define _DARWIN_C_SOURCE beside that. */
#ifndef COMMON_SYNC_H
#define COMMON_SYNC_H
#include <fcntl.h>
#include <unistd.h>

/* As fsync, which on macOS leaves the data in the drive's cache. Not every file system there can do better. */
static inline int sync_to_disk(int descriptor) {
#ifdef F_FULLFSYNC
    if (fcntl(descriptor, F_FULLFSYNC) != -1) return 0;
#endif
    return fsync(descriptor);
}

#endif
