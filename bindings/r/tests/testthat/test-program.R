# Every function against the program. A function with no case in cases.json has one in
# generated-cases.json, made from its shell example.

read_cases <- function(path) {
  jsonlite::read_json(path, simplifyVector = TRUE, simplifyDataFrame = FALSE)
}
split_command <- function(case) {
  case$command <- strsplit(case$command, " ")[[1]]
  case
}
generated <- read_cases("generated-cases.json")
cases <- c(lapply(read_cases("cases.json"), split_command), generated$cases)

filled_tables <- function(result) {
  tables <- Filter(function(part) is.data.frame(part) && nrow(part) > 0, unclass(result))
  tables[sort(names(tables))]
}

for (case in cases) {
  test_that(paste("it gives what the program does for", paste(case$command, collapse = " ")), {
    folder <- tempfile()
    words <- vapply(case$command, with_example, "")
    printed <- program(words, "--json", "--out", folder)
    result <- call_case(case, shoal_example)
    expect_identical(parsed(shoal_json(result)), parsed(printed))

    tables <- filled_tables(result)
    expect_setequal(paste0(names(tables), ".csv"), list.files(folder, "[.]csv$"))
    for (name in names(tables)) {
      written <- read.csv(
        file.path(folder, paste0(name, ".csv")),
        colClasses = unname(vapply(tables[[name]], class, "")),
        na.strings = "", check.names = FALSE, encoding = "UTF-8"
      )
      # R's parser can miss the last bit.
      expect_true(all.equal(tables[[name]], written, tolerance = 1e-15), label = name)
    }

    # The hash of a table that is no series is that of its bytes.
    from_frames <- shoal_json(call_case(case, read_example))
    expect_identical(parsed(from_frames, "input_hash"), parsed(printed, "input_hash"))

    for (copy in list(quietly(shoal_load(folder)), shoal_load(shoal_save(result, tempfile())))) {
      expect_identical(filled_tables(copy), tables)
      expect_identical(copy$conclusion, result$conclusion)
    }
    for (figure in plot(result, "all")) expect_silent(ggplot2::ggplot_build(figure))
  })
}

test_that("each function has a case, and declares the arguments that are its own", {
  functions <- sub("^shoal_", "", getNamespaceExports("shoal"))
  helpers <- c("example", "figures", "json", "read_ram", "report", "save")
  tested_below <- c("bench", "load", "merge", "settings", "simulate", "template")
  with_cases <- unique(vapply(cases, `[[`, "", "function"))
  expect_setequal(functions, c(with_cases, helpers, tested_below))

  shared <- setdiff(call_library("argument_names", "validate"), c("replicates", "seed", "preset"))
  for (name in c(with_cases, tested_below)) {
    declared <- setdiff(names(formals(paste0("shoal_", name))), "...")
    taken <- call_library("argument_names", name)
    hidden <- generated$unlisted_arguments[[name]]
    expect_length(setdiff(declared, taken), 0)
    expect_length(setdiff(taken, c(declared, shared, hidden, if (name == "settings") "seed")), 0)
  }
})

test_that("a plan as a list is the plan as a file", {
  path <- tempfile(fileext = ".toml")
  writeLines(c("[axes]", "threshold = [0.2]", '"filter.cv" = [[0.1, 1], [0.1, inf]]'), path)
  printed <- parsed(program("sweep", path, "--replicates", 9, "--json"))
  axes <- list(threshold = 0.2, filter.cv = list(c(0.1, 1), c(0.1, Inf)))
  for (plan in list(axes, list(axes = axes), path)) {
    expect_identical(parsed(shoal_json(shoal_sweep(plan, replicates = 9))), printed)
  }
  expect_output(print(shoal_sweep(axes, dry_run = TRUE)), "2 points")
})

test_that("merge gives the whole job", {
  folders <- tempfile(c("a", "b"))
  for (i in 0:1) program("run", "--shard", paste0(i, "/2"), "--out", folders[i + 1])
  printed <- program("merge", folders, "--json")
  expect_identical(parsed(shoal_json(shoal_merge(folders))), parsed(printed))
})

test_that("bench, the settings and the template are the program's", {
  printed <- jsonlite::fromJSON(program("bench", "--seconds", 0, "--json"))
  expect_identical(quietly(shoal_bench(seconds = 0))$backends$backend, printed$run$backends$backend)

  settings <- shoal_settings(settings = list(filter.cv = c(0.2, Inf)))
  expect_identical(settings$value[settings$key == "filter.cv"], "c(0.2, Inf)")
  listing <- program("settings")
  expect_true(all(vapply(paste0("# ", settings$key, ": "), grepl, NA, listing, fixed = TRUE)))

  expect_message(template <- shoal_template(), "toa6: targeted")
  expect_named(template, names(read.csv(text = program("data-poor", "template"), comment = "#")))
})

test_that("simulated series are those that the test judges", {
  biomass <- shoal_simulate(read_example(), replicates = 40, seed = 3)
  judged <- shoal_run(read_example(), replicates = 40, seed = 3, keep_replicates = TRUE)
  minima <- apply(biomass, c("replicate", "stock"), min, na.rm = TRUE)
  expect_equal(apply(minima, 1, median), judged$replicates$median_minimum, tolerance = 1e-3)

  own <- shoal_simulate(read_example(), replicates = 40, per_stock = TRUE)
  tests <- shoal_run(read_example(), replicates = 40, per_stock = TRUE)$per_stock
  minima <- apply(own, c("replicate", "stock"), min, na.rm = TRUE)
  expect_equal(colMeans(minima), setNames(tests$null_mean, tests$stock), tolerance = 1e-3)
})
