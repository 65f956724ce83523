# From a function's arguments to a call of the library.

# The function that the user called, for the conditions that name it.
users_call <- function() {
  package <- topenv()
  exported <- mget(getNamespaceExports(package), package)
  for (frame in rev(seq_len(sys.nframe()))) {
    called <- sys.function(frame)
    if (!identical(environment(called), package)) next
    name <- Find(function(name) identical(exported[[name]], called), names(exported))
    if (!is.null(name)) {
      return(call(name))
    }
  }
  NULL
}

fail <- function(..., kind = "shoal_input_error") {
  stop(errorCondition(paste0(...), class = c(kind, "shoal_error"), call = users_call()))
}

call_library <- function(routine, ...) {
  returned <- .Call(routine, ..., PACKAGE = "shoal")
  if (inherits(returned, "shoal_failure")) fail(returned$message, kind = returned$kind)
  returned
}

new_listener <- function(progress = FALSE) {
  shows <- isTRUE(progress)
  if (!shows && !isFALSE(progress) && !is.function(progress)) {
    fail("`progress` must be TRUE, FALSE or a function.")
  }
  caller <- users_call()
  # A knitted document would keep every state of the bar.
  shows_bar <- shows && !isTRUE(getOption("knitr.in.progress"))
  list(
    warn = function(text) {
      warning(warningCondition(text, class = "shoal_warning", call = caller))
    },
    note = function(text) if (shows) message(text),
    progress = if (is.function(progress)) progress else identity,
    write_bar = function(text) if (shows_bar) message(text, appendLF = FALSE),
    can_redraw = interactive() || isatty(stderr())
  )
}

# Those of the function whose frame this is, and its further ones.
arguments_of <- function(.frame, ...) {
  further <- list(...)
  if (length(further) > sum(nzchar(names(further)))) {
    fail("an argument has no name. Name it, or put several tables in one list.")
  }
  repeated <- names(further)[duplicated(names(further))]
  if (length(repeated) > 0) {
    fail("`", repeated[1], "` is given twice. Give it once, with all its values.")
  }
  own <- as.list(.frame, sorted = TRUE)
  # A misspelt part of a list is NULL, which would ask for the embedded data.
  typed <- if (is.null(own[["data"]])) deparse1(substitute(data, .frame)) else ""
  if (grepl("[$][[:alnum:]._]+$|]]$", typed)) {
    fail("`data` is ", typed, ", which is NULL. Check that name.")
  }
  is_missing <- function(value) is.symbol(value) && !nzchar(value)
  c(Filter(Negate(is_missing), own), further)
}

path_arguments <- c("config", "folder", "folders", "model", "orcs_model", "plan")

# As logical, double or character vectors, or lists of those. A vector's names are dropped, since
# they are often left over, as from quantile().
plain <- function(value, argument) {
  if (is.null(value) || is.logical(value)) {
    as.vector(value)
  } else if (is.character(value) || is.factor(value)) {
    text <- as.character(value)
    if (argument %in% path_arguments) path.expand(text) else text
  } else if (is.numeric(value)) {
    as.double(value)
  } else if (!is_plain_list(value)) {
    fail("`", argument, "` has the class ", class(value)[1], ". Give numbers, text or lists.")
  } else if (!all(nzchar(names(value))) || anyDuplicated(names(value)) > 0) {
    fail("each value of `", argument, "` needs a name of its own.")
  } else {
    lapply(value, plain, argument)
  }
}

# Where an argument is given a result, the file of that result which it stands for.
result_files <- c(
  data = "fits.csv", model = "model.json", orcs_model = "model.json", config = "scalars.toml"
)

write_result_file <- function(result, argument, folder) {
  name <- result_files[[argument]]
  text <- stored_files(result)[name]
  if (is.na(text)) {
    fail("`", argument, "` is a result that has no ", name, ". Give one that has, or a path.")
  }
  path <- file.path(folder, argument, name)
  dir.create(dirname(path), recursive = TRUE)
  writeBin(charToRaw(text), path)
  path
}

call_function <- function(routine, name, arguments) {
  arguments <- Filter(Negate(is.null), arguments)
  listener <- new_listener(if (is.null(arguments[["progress"]])) TRUE else arguments[["progress"]])
  # Forked workers share a temporary folder, so the name has the process in it.
  scratch <- tempfile(paste0("shoal-", Sys.getpid(), "-"))
  on.exit(unlink(scratch, recursive = TRUE))
  request <- list(`function` = name, values = list(), tables = list())
  for (argument in setdiff(names(arguments), "progress")) {
    value <- arguments[[argument]]
    if (inherits(value, "shoal_result") && argument %in% names(result_files)) {
      value <- write_result_file(value, argument, scratch)
    }
    if (argument %in% keyed_arguments && !is.null(names(value))) value <- as.list(value)
    if (call_library("takes_tables", argument)) {
      request$tables[[argument]] <- sources_of(value, argument)
    } else {
      request$values[[argument]] <- plain(value, argument)
    }
  }
  call_library(routine, request, listener)
}

analyse <- function(name, arguments) {
  new_result(call_function("analyse", name, arguments))
}
