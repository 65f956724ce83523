result <- shoal_run(replicates = 100)

test_that("a result is a list that prints its conclusion in R's words", {
  expect_s3_class(result$statistics, "data.frame")
  expect_type(result$statistics$replicates, "integer")
  expect_type(result$fits$total_biomass, "logical")
  expect_identical(result$config$filter$cv, c(0.1, 1.25))
  expect_identical(dim(result$left_out), c(0L, 2L))
  expect_match(result$conclusion[1], '`shoal_sweep("nulls")`', fixed = TRUE)
  expect_output(print(result), "The real stocks fell lower")
  expect_no_match(format(result), "--")
})

test_that("it shows its report in a notebook and in R Markdown", {
  frame <- repr::repr_html(result)
  expect_match(frame, '^<iframe [^>]*srcdoc="[^"<]*&lt;svg[^"<]*"></iframe>$')
  expect_match(frame, "shoal_run(replicates = 100)", fixed = TRUE)
  knitr::opts_knit$set(rmarkdown.pandoc.to = "html")
  on.exit(knitr::opts_knit$restore())
  expect_match(knitr::knit_print(result), frame, fixed = TRUE)
})

test_that("it is whole after saveRDS() and after saving to a folder", {
  path <- tempfile()
  saveRDS(result, path)
  expect_identical(format(readRDS(path)), format(result))
  # One whose files have not yet been asked for, read where the package is not loaded.
  saveRDS(shoal_run(replicates = 10), path)
  script <- sprintf("cat(substr(attr(readRDS('%s'), 'files')['fits.csv'], 1, 6))", path)
  rscript <- file.path(R.home("bin"), "Rscript")
  start <- system2(rscript, c("--vanilla", "-e", shQuote(script)), stdout = TRUE)
  expect_identical(start, substr(attr(result, "files")[["fits.csv"]], 1, 6))

  folder <- shoal_save(result, tempfile())
  kept <- setdiff(names(result), "run")
  expect_identical(unclass(shoal_load(folder))[kept], unclass(result)[kept])
  other <- shoal_run(replicates = 50)
  expect_input_error(shoal_save(other, folder), "`overwrite = TRUE`")
  shoal_save(other, folder, overwrite = TRUE)
  expect_identical(shoal_load(folder)$replicates, 50)
  expect_match(readLines(shoal_report(folder, "single", open = FALSE)), "85mm", all = FALSE)
  expect_input_error(shoal_save(result$statistics, folder), "not a whole result")
})

test_that("it opens what release 1.0 stored", {
  stored <- quietly(shoal_load("release-1-run"))
  expect_identical(stored$command, "run")
  expect_output(print(stored), "median minimum")
})

test_that("it opens an RDS file of format 1", {
  stored <- readRDS("result-1.rds")
  expect_output(print(stored), "2 stocks")
  expect_identical(shoal_load(shoal_save(stored, tempfile()))$fits, stored$fits)
})

test_that("the package has the library's version", {
  expect_identical(result$version, format(utils::packageVersion("shoal")))
})

test_that("a plot is a ggplot of the result's numbers, which can be restyled", {
  figure <- plot(result)
  expect_s3_class(figure, "ggplot")
  curve <- result$curves[result$curves$measure == "minimum", ]
  expect_identical(figure$data$y[figure$data$series == "real stocks"], curve$observed)

  restyled <- suppressMessages(figure + ggplot2::scale_colour_manual(values = c("red", "green")))
  colours <- unlist(lapply(ggplot2::ggplot_build(restyled)$data, `[[`, "colour"))
  expect_setequal(colours[!is.na(colours)], c("red", "green"))

  expect_named(plot(result, "all"), shoal_figures(result)$name)
  expect_input_error(plot(result, "curve"), "There are: curve-minimum")
  expect_input_error(plot(shoal_fit(read_example())), "no figures")
})

test_that("a panel of categories is labelled beside one of numbers", {
  sweep <- shoal_sweep(list(threshold = c(0.2, 0.3), years = c(150, 200)), replicates = 20)
  panels <- ggplot2::ggplot_build(plot(sweep, "specification-share_collapsed"))$layout$panel_params
  expect_match(panels[[1]]$y$get_labels(), "[0-9]|NA")
  expect_match(panels[[2]]$y$get_labels(), "threshold|years")
})
