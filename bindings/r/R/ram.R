# The objects in a file of save() or saveRDS(), by name.
read_r_objects <- function(path) {
  if (!is_text_vector(path) || length(path) != 1 || !file.exists(path)) {
    fail(deparse1(path), ": there is no such file.")
  }
  refuse <- function(condition) {
    fail(path, ": R cannot open this file (", conditionMessage(condition), "). Get it again.")
  }
  if (grepl("[.]rds$", path, ignore.case = TRUE)) {
    object <- tryCatch(readRDS(path), error = refuse)
    return(if (is.list(object) && !is.data.frame(object)) object else list(table = object))
  }
  objects <- new.env()
  tryCatch(suppressWarnings(load(path, envir = objects)), error = refuse)
  as.list(objects, sorted = TRUE)
}

# For a path that is given as data: RAM Legacy's series, or the file's only data frame.
read_r_table <- function(path) {
  objects <- read_r_objects(path)
  tables <- Filter(is.data.frame, objects)
  if (length(tables) == 1 && is.null(tables[["timeseries_values_views"]])) {
    return(tables[[1]])
  }
  ram_series(objects, path)
}

# Adds those of another table's columns that it has, under new names, by stock.
join_by_stock <- function(series, other, columns, names = columns) {
  rows <- match(as.character(series$stockid), as.character(other$stockid))
  for (i in which(columns %in% names(other) & !names %in% names(series))) {
    series[[names[i]]] <- as.character(other[[columns[i]]])[rows]
  }
  series
}

ram_series <- function(objects, path) {
  series <- objects[["timeseries_values_views"]]
  if (!is.data.frame(series) || !"stockid" %in% names(series)) {
    fail(
      path, ": it has no table timeseries_values_views by stockid, as RAM Legacy's file does. ",
      "It holds: ", toString(names(objects), width = 200), ". Load it, and give one data frame."
    )
  }
  amounts <- intersect(c("TBbest", "TB", "SSB", "TCbest", "TC", "TL"), names(series))
  units <- objects[["timeseries_units_views"]]
  series <- join_by_stock(series, units, amounts, paste0(amounts, "_unit"))
  series <- join_by_stock(series, objects[["stock"]], c("commonname", "scientificname", "region"))
  names(series)[names(series) == "BdivBmsypref"] <- "bbmsy"
  series
}

shoal_read_ram <- function(path) {
  ram_series(read_r_objects(path), path)
}
