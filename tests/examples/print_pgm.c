/* Prints an image's size and pixels, as the examples read them. */
#include "examples/common/pgm.h"

int main(int argc, char **argv) {
    if (argc != 2) fail("usage", "print_pgm IMAGE");
    pgm_image image = pgm_load(argv[1]);
    printf("%dx%d", image.columns, image.rows);
    for (int i = 0; i < image.columns * image.rows; i++) printf(" %d", image.pixels[i]);
    putchar('\n');
    free(image.pixels);
    return 0;
}
