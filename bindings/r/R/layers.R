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

# Every layer draws in every key, so each key is told which of a line and a point is its own.
colour_guide <- function(entries) {
  is_point <- entries$kind == "points"
  ggplot2::guide_legend(order = 1, ncol = 2, byrow = TRUE, override.aes = list(
    linetype = ifelse(is_point, "blank", line_type(entries)),
    shape = ifelse(is_point, shapes[entries$symbol], NA),
    size = 2
  ))
}

series_scales <- function(rows) {
  firsts <- rows[!duplicated(rows$series), ]
  colours <- stats::setNames(firsts$colour, firsts$series)
  entries <- firsts[nzchar(firsts$legend), ]
  is_filled <- entries$kind %in% filled_kinds
  list(
    ggplot2::scale_colour_manual(values = colours, breaks = entries$legend[!is_filled]),
    ggplot2::scale_fill_manual(values = colours, breaks = entries$legend[is_filled]),
    ggplot2::guides(
      colour = if (any(!is_filled)) colour_guide(entries[!is_filled, ]) else "none",
      fill = ggplot2::guide_legend(order = 2, ncol = 2, byrow = TRUE)
    )
  )
}

whole_breaks <- function(limits) {
  breaks <- pretty(limits, n = 4)
  breaks[breaks == round(breaks)]
}

with_commas <- function(breaks) format(breaks, big.mark = ",", trim = TRUE, scientific = 6)

# `side` is "x" or "y".
axis_scale <- function(figure, side) {
  make_scale <- if (side == "x") ggplot2::scale_x_continuous else ggplot2::scale_y_continuous
  axes <- lapply(figure$panels, `[[`, side)
  categories <- lapply(axes, `[[`, "categories")
  if (all(lengths(categories) > 0)) {
    places <- Map(
      place_on, axes, lapply(categories, function(names) seq_along(names) - 1), seq_along(axes),
      if (side == "x") 1 else -1
    )
    turn <- if (side == "x" && sum(nchar(categories[[1]])) > 50) 90 else NULL
    return(make_scale(
      breaks = unlist(places), labels = unlist(categories), expand = c(0, 0),
      guide = ggplot2::guide_axis(angle = turn, check.overlap = TRUE)
    ))
  }
  if (all(vapply(axes, `[[`, NA, "whole"))) {
    return(make_scale(breaks = whole_breaks))
  }
  make_scale(labels = with_commas)
}
