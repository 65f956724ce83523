# Data frames and paths, as the library takes them.

# Doubles, or text.
cells_of <- function(column, title, table) {
  if (is.list(column) && !inherits(column, "POSIXlt") || NCOL(column) != 1) {
    fail(
      "the column \"", title, "\" of `", table, "` holds a list or a table. ",
      "Give one number or text in each row."
    )
  }
  if (inherits(column, c("Date", "POSIXt"))) {
    format(column, "%Y-%m-%d")
  } else if (is.logical(column)) {
    tolower(column)
  } else if (is.numeric(column) && !inherits(column, "integer64")) {
    as.double(column)
  } else {
    as.character(column)
  }
}

columns_of <- function(table, name) {
  if (is.matrix(table) && !is.null(colnames(table))) {
    columns <- as.list(as.data.frame(unclass(table)))
    if (stats::is.ts(table)) {
      return(c(list(year = as.vector(stats::time(table))), columns))
    }
    # A file has row names as a first column with no name, which the reader may take for years.
    return(if (is.null(rownames(table))) columns else c(list(rownames(table)), columns))
  }
  if (!is.list(table) || is.null(names(table)) || is.object(table) && !is.data.frame(table)) {
    fail(
      "`", name, "` has the class ", class(table)[1], ". ",
      "Give a path, a data frame, or a matrix or a list whose columns have names."
    )
  }
  as.list(table)
}

is_text_vector <- function(value) is.character(value) && is.null(dim(value))

source_of <- function(table, name) {
  if (is_text_vector(table) && length(table) == 1 && !is.na(table)) {
    if (!grepl("[.](rds|rda|rdata)$", table, ignore.case = TRUE)) {
      return(path.expand(as.vector(table)))
    }
    table <- read_r_table(table)
  }
  columns <- columns_of(table, name)
  list(name = name, columns = Map(cells_of, columns, names(columns), name))
}

sources_of <- function(given, argument) {
  is_plain_list <- is.list(given) && !is.object(given)
  is_list_of_tables <- is_plain_list && (is.null(names(given)) || all(vapply(given, is.list, NA)))
  if (!is_list_of_tables && !(is_text_vector(given) && length(given) != 1)) {
    return(list(source_of(given, argument)))
  }
  unname(Map(source_of, given, sprintf("%s[[%d]]", argument, seq_along(given))))
}
