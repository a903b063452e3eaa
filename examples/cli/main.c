/* The bdc command: from a spreadsheet to the next experiment. `bdc --help` is its manual. */
#include "messages.h"
#include "options.h"
#include <errno.h>
#include <stdio.h>
#include <string.h>

int main(int argc, char **argv) {
    const options o = parse_options(argc, argv);
    const int status = o.command == NEXT     ? run_next(&o)
                       : o.command == REPORT ? run_report(&o)
                       : o.command == DCOR   ? run_dcor(&o)
                                             : run_tune(&o);
    if (fflush(stdout) != 0 || ferror(stdout)) die("cannot write the output: %s", strerror(errno));
    return status;
}
