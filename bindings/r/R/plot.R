folded_text <- function(text, width) {
  vapply(strwrap(text, width, simplify = FALSE), paste, "", collapse = "\n")
}

facets_of <- function(figure) {
  titles <- vapply(figure$panels, `[[`, "", "title")
  if (identical(titles, "")) {
    return(NULL)
  }
  titles <- stats::setNames(folded_text(titles, 80 / figure$columns), seq_along(titles))
  ggplot2::facet_wrap(
    "panel",
    ncol = figure$columns, scales = "free", drop = FALSE, labeller = ggplot2::as_labeller(titles)
  )
}

ggplot_of <- function(figure) {
  rows <- figure_rows(figure)
  ggplot2::ggplot(rows) +
    ggplot2::geom_blank(ggplot2::aes(.data$x, .data$y), axis_ends(figure)) +
    layers_of(rows) +
    series_scales(rows) +
    axis_scale(figure, "x") +
    axis_scale(figure, "y") +
    facets_of(figure) +
    ggplot2::labs(
      x = folded_text(figure$x_label, 80), y = folded_text(figure$y_label, 50),
      colour = NULL, fill = NULL, alt = figure$caption
    ) +
    ggplot2::theme_classic() +
    ggplot2::theme(
      legend.position = "top", legend.box = "vertical", legend.margin = ggplot2::margin(),
      strip.background = ggplot2::element_blank(),
      strip.text = ggplot2::element_text(face = "bold", hjust = 0)
    )
}

figures_of <- function(result) {
  figures <- call_library("figures", stored_files(result))
  stats::setNames(figures, vapply(figures, `[[`, "", "name"))
}

plot.shoal_result <- function(x, which = 1, ...) {
  figures <- figures_of(x)
  if (identical(which, "all")) {
    return(lapply(figures, ggplot_of))
  }
  if (length(figures) == 0) fail("this result has no figures. Its tables are data frames.")
  known <- if (is.character(which)) names(figures) else seq_along(figures)
  if (length(which) == 0 || !all(which %in% known)) {
    fail("`which = ", deparse1(which), "` is no figure. There are: ", toString(names(figures)), ".")
  }
  plots <- lapply(figures[which], ggplot_of)
  if (length(plots) == 1) plots[[1]] else plots
}

shoal_figures <- function(result) {
  figures <- unname(figures_of(result))
  data.frame(
    name = vapply(figures, `[[`, "", "name"),
    caption = vapply(figures, `[[`, "", "caption")
  )
}
