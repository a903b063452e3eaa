# Reads the line that dcor.c prints and the file that it wrote, and times the package energy on the same numbers.
#     bench-dcor ROWS COLUMNS FILE | Rscript dcor.R FILE RUNS GOAL
arguments <- commandArgs(trailingOnly = TRUE)
line <- readLines("stdin")
ours <- as.numeric(regmatches(line, gregexpr("[0-9][0-9.]*", line))[[1]])
names(ours) <- c("rows", "columns", "seconds", "dcor")

count <- ours["rows"] * ours["columns"]
values <- readBin(arguments[1], "double", 2 * count)
x <- matrix(head(values, count), ncol = ours["columns"], byrow = TRUE)
y <- matrix(tail(values, count), ncol = ours["columns"], byrow = TRUE)

# dcor2d is its O(n log n) method for scalars, and gives the square.
invisible(loadNamespace("energy"))
correlate <- function() if (ours["columns"] == 1) sqrt(energy::dcor2d(x[, 1], y[, 1], "V")) else energy::dcor(x, y)
seconds <- Inf
for (run in seq_len(as.integer(arguments[2]))) seconds <- min(seconds, sum(system.time(found <- correlate())[1:2]))

cat(sprintf("%s\n    energy %s %.4f s, dcor %.10f: bdc.h is %.1f times as fast (goal: >= %s)\n", line,
            packageVersion("energy"), seconds, found, seconds / ours["seconds"], arguments[3]))
stopifnot(abs(found - ours["dcor"]) < 1e-8)
