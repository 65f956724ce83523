# A figure of the library's as one data frame, with a row for each point, segment, box or rule.

# The categories of each panel stand this far from those of the last, so that one scale can name
# them all.
panel_spacing <- 10000

# Where values stand on an axis. As in the report, they stop at its ends, and categories run down.
place_on <- function(axis, values, panel, direction) {
  if (length(axis$categories) > 0) {
    return(direction * (values + panel_spacing * panel))
  }
  if (!is.na(axis$low)) values <- pmax(values, axis$low)
  if (!is.na(axis$high)) values <- pmin(values, axis$high)
  values
}

mark_rows <- function(mark, number, panel, index) {
  size <- max(length(mark$x), length(mark$y))
  filled <- function(values, absent) if (length(values) > 0) values else rep(absent, size)
  style <- lapply(mark[c("kind", "legend", "colour", "dashed", "symbol", "size")], rep, size)
  c(style, list(
    panel = rep(index, size),
    mark = rep(number, size),
    x = place_on(panel$x, filled(mark$x, NA_real_), index, 1),
    y = place_on(panel$y, filled(mark$y, NA_real_), index, -1),
    x_end = place_on(panel$x, filled(mark$x_end, NA_real_), index, 1),
    y_end = place_on(panel$y, filled(mark$y_end, NA_real_), index, -1),
    text = filled(mark$text, NA_character_)
  ))
}

figure_rows <- function(figure) {
  by_panel <- Map(function(panel, index) {
    Map(mark_rows, panel$marks, seq_along(panel$marks), list(panel), index)
  }, figure$panels, seq_along(figure$panels))
  # Binding by column is far faster than rbind() on thousands of marks.
  rows <- as.data.frame(do.call(Map, c(list(c), unlist(by_panel, recursive = FALSE))))
  rows$panel <- factor(rows$panel, seq_along(figure$panels))
  # A series is an entry of the legend, or else a colour that has none.
  has_entry <- nzchar(rows$legend) & rows$colour == rows$colour[match(rows$legend, rows$legend)]
  series <- ifelse(has_entry, rows$legend, rows$colour)
  rows$series <- factor(series, unique(series))
  rows$legend[!has_entry] <- ""
  rows
}

# The ends that each panel's axes must reach. NA leaves one to the data.
axis_ends <- function(figure) {
  ends_of <- function(axis, index, direction) {
    count <- length(axis$categories)
    ends <- if (count > 0) c(-0.5, count - 0.5) else c(axis$low, axis$high)
    place_on(axis, ends, index, direction)
  }
  do.call(rbind, Map(function(panel, index) {
    data.frame(
      panel = factor(index, seq_along(figure$panels)),
      x = ends_of(panel$x, index, 1),
      y = ends_of(panel$y, index, -1)
    )
  }, figure$panels, seq_along(figure$panels)))
}
