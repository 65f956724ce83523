# Data frames and paths, as the library takes them.

# Doubles, or text.
cells_of <- function(column) {
  if (inherits(column, c("Date", "POSIXt"))) {
    format(column, "%Y-%m-%d")
  } else if (is.list(column) || NCOL(column) != 1) {
    # That is an error only if the column is used.
    rep(if (is.list(column)) "<list>" else "<matrix>", NROW(column))
  } else if (is.logical(column)) {
    tolower(column)
  } else if (is.numeric(column) && !inherits(column, "integer64")) {
    as.double(column)
  } else {
    as.character(column)
  }
}

matrix_columns <- function(table) {
  columns <- as.list(as.data.frame(unclass(table)))
  if (stats::is.ts(table)) {
    return(c(list(year = as.vector(stats::time(table))), columns))
  }
  # A file has row names as a first column with no name, which the reader may take for years.
  if (is.null(rownames(table))) columns else c(list(rownames(table)), columns)
}

is_plain_list <- function(value) is.list(value) && !is.object(value)

columns_of <- function(table, name) {
  if (is.matrix(table) && !is.null(colnames(table))) {
    matrix_columns(table)
  } else if (is.data.frame(table) || is_plain_list(table) && !is.null(names(table))) {
    as.list(table)
  } else {
    fail(
      "`", name, "` has the class ", class(table)[1], ". ",
      "Give a path, a data frame, or a matrix or a list whose columns have names."
    )
  }
}

is_text_vector <- function(value) is.character(value) && is.null(dim(value))

source_of <- function(table, name) {
  if (is_text_vector(table) && length(table) == 1 && !is.na(table)) {
    if (!grepl("[.](rds|rda|rdata)$", table, ignore.case = TRUE)) {
      return(path.expand(as.vector(table)))
    }
    table <- read_r_table(table)
  }
  list(name = name, columns = lapply(columns_of(table, name), cells_of))
}

sources_of <- function(given, argument) {
  is_list_of_tables <- is_plain_list(given) &&
    (is.null(names(given)) || all(vapply(given, is.list, NA)))
  if (!is_list_of_tables && !(is_text_vector(given) && length(given) != 1)) {
    return(list(source_of(given, argument)))
  }
  unname(Map(source_of, given, sprintf("%s[[%d]]", argument, seq_along(given))))
}
