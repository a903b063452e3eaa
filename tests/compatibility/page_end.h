/* Memory that ends right at an unreadable page, so that to read or write past it is a crash. */
#ifndef TESTS_PAGE_END_H
#define TESTS_PAGE_END_H
#include "../harness.h"
#include <sys/mman.h>
#include <unistd.h>

/* Every byte is 0xA5, so that padding holds no zeros. It is never freed. */
static inline void *before_an_unreadable_page(size_t bytes) {
    const size_t page = (size_t)sysconf(_SC_PAGESIZE), readable = (bytes + page - 1) / page * page;
    FILE *file = tmpfile();
    if (!file || ftruncate(fileno(file), (off_t)(readable + page)) != 0) abort();
    unsigned char *pages = mmap(NULL, readable + page, PROT_READ | PROT_WRITE, MAP_PRIVATE, fileno(file), 0);
    if (pages == MAP_FAILED || mprotect(pages + readable, page, PROT_NONE) != 0) abort();
    fclose(file);
    return memset(pages + readable - bytes, 0xA5, bytes);
}

#endif
