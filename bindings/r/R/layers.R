# The layers and scales that draw a figure's rows.

utils::globalVariables(".data")

shapes <- c(circle = 16, square = 15, triangle = 17, diamond = 18, ring = 1)
filled_kinds <- c("band", "boxes")

line_type <- function(rows) ifelse(rows$dashed, "dashed", "solid")

# For rows of one kind and style.
stroke_layer <- function(rows) {
  stroke <- function(geom, mapping) {
    geom(
      data = rows, mapping = mapping, linetype = line_type(rows[1, ]),
      linewidth = 0.55 * rows$size[1], key_glyph = "path", na.rm = TRUE
    )
  }
  switch(rows$kind[1],
    line = stroke(
      ggplot2::geom_path,
      ggplot2::aes(.data$x, .data$y, colour = .data$series, group = .data$mark)
    ),
    segments = stroke(
      ggplot2::geom_segment,
      ggplot2::aes(.data$x, .data$y, xend = .data$x_end, yend = .data$y_end, colour = .data$series)
    ),
    horizontal_rule = stroke(
      ggplot2::geom_hline,
      ggplot2::aes(yintercept = .data$y, colour = .data$series)
    ),
    vertical_rule = stroke(
      ggplot2::geom_vline,
      ggplot2::aes(xintercept = .data$x, colour = .data$series)
    )
  )
}

text_layer <- function(rows, ...) {
  ggplot2::geom_text(
    ggplot2::aes(.data$x, .data$y, label = .data$text, colour = .data$series), rows,
    size = 3, show.legend = FALSE, na.rm = TRUE, ...
  )
}

layer_of <- function(rows) {
  layer <- switch(rows$kind[1],
    band = ggplot2::geom_ribbon(
      ggplot2::aes(
        x = .data$x, ymin = .data$y, ymax = .data$y_end, fill = .data$series, group = .data$mark
      ),
      rows,
      na.rm = TRUE
    ),
    boxes = ggplot2::geom_rect(
      ggplot2::aes(
        xmin = .data$x, xmax = .data$x_end, ymin = .data$y, ymax = .data$y_end, fill = .data$series
      ),
      rows,
      na.rm = TRUE
    ),
    points = ggplot2::geom_point(
      ggplot2::aes(.data$x, .data$y, colour = .data$series), rows,
      shape = shapes[[rows$symbol[1]]], size = 2 * rows$size, na.rm = TRUE
    ),
    labels = text_layer(rows),
    tags = text_layer(rows, hjust = "inward", vjust = -0.8, check_overlap = TRUE),
    stroke_layer(rows)
  )
  if (!nzchar(rows$legend[1])) layer$show.legend <- FALSE
  layer
}

# One for each style, in the order that the report first draws them.
layers_of <- function(rows) {
  width <- ifelse(rows$kind == "points", 0, rows$size)
  style <- paste(rows$kind, rows$legend, rows$dashed, rows$symbol, width)
  unname(lapply(split(rows, factor(style, unique(style))), layer_of))
}

legend_columns <- function(entries) {
  letters_across <- 80
  letters_for_key <- 6
  max(letters_across %/% (max(nchar(entries$legend)) + letters_for_key), 1)
}

# Every layer draws in every key, so each key is told which of a line and a point is its own.
colour_guide <- function(entries) {
  is_point <- entries$kind == "points"
  keys <- list(
    linetype = ifelse(is_point, "blank", line_type(entries)),
    shape = ifelse(is_point, shapes[entries$symbol], NA),
    size = 2,
    linewidth = 0.6
  )
  ggplot2::guide_legend(
    order = 1, ncol = legend_columns(entries), byrow = TRUE, override.aes = keys
  )
}

# `marks` are the rows that the scale colours. ggplot2 warns of a scale that has none.
series_scale <- function(make_scale, marks, make_guide) {
  if (nrow(marks) == 0) {
    return(NULL)
  }
  firsts <- marks[!duplicated(marks$series), ]
  entries <- firsts[nzchar(firsts$legend), ]
  make_scale(
    values = stats::setNames(firsts$colour, firsts$series), breaks = entries$legend,
    guide = if (nrow(entries) > 0) make_guide(entries) else "none"
  )
}

series_scales <- function(rows) {
  is_filled <- rows$kind %in% filled_kinds
  fill_guide <- function(entries) {
    ggplot2::guide_legend(order = 2, ncol = legend_columns(entries), byrow = TRUE)
  }
  list(
    series_scale(ggplot2::scale_colour_manual, rows[!is_filled, ], colour_guide),
    series_scale(ggplot2::scale_fill_manual, rows[is_filled, ], fill_guide)
  )
}

whole_breaks <- function(limits) {
  breaks <- pretty(limits, n = 4)
  breaks[breaks == round(breaks)]
}

with_commas <- function(breaks) format(breaks, big.mark = ",", trim = TRUE, scientific = 6)

# Some of the panels may have numbers on this axis, and only their limits tell them apart.
category_scale <- function(make_scale, axes, direction) {
  categories <- lapply(axes, `[[`, "categories")
  offsets <- lapply(categories, function(names) seq_along(names) - 1)
  places <- unlist(Map(place_on, axes, offsets, seq_along(axes), direction))
  breaks <- function(limits) {
    inside <- places[places >= min(limits) & places <= max(limits)]
    if (length(inside) > 0) inside else pretty(limits)
  }
  labels <- function(at) {
    ifelse(at %in% places, unlist(categories)[match(at, places)], with_commas(at))
  }
  is_crowded <- direction > 0 && sum(nchar(categories[[1]])) > 50
  guide <- ggplot2::guide_axis(angle = if (is_crowded) 90, check.overlap = TRUE)
  make_scale(breaks = breaks, labels = labels, expand = c(0.02, 0), guide = guide)
}

# `side` is "x" or "y".
axis_scale <- function(figure, side) {
  make_scale <- if (side == "x") ggplot2::scale_x_continuous else ggplot2::scale_y_continuous
  axes <- lapply(figure$panels, `[[`, side)
  guide <- ggplot2::guide_axis(check.overlap = TRUE)
  if (any(lengths(lapply(axes, `[[`, "categories")) > 0)) {
    category_scale(make_scale, axes, if (side == "x") 1 else -1)
  } else if (all(vapply(axes, `[[`, NA, "whole"))) {
    make_scale(breaks = whole_breaks, guide = guide)
  } else {
    make_scale(labels = with_commas, n.breaks = if (length(axes) > 4) 4, guide = guide)
  }
}
