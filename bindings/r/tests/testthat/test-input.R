test_that("each form of a table reads as its file", {
  series <- read_example()
  series$biomass[c(5, 400)] <- NA
  files <- tempfile(fileext = c(".csv", ".rds", ".RData"))
  write.csv(series, files[1], row.names = FALSE)
  saveRDS(series, files[2])
  save(series, file = files[3])
  expected <- quietly(shoal_fit(files[1]))
  forms <- list(
    series,
    tibble::tibble(series, sources = list(1:2)),
    # The codes of these factors are not their labels.
    transform(series, stock = factor(stock, rev(unique(stock))), year = factor(year)),
    transform(series, biomass = factor(biomass), note = NA),
    transform(series, year = as.Date(paste0(year, "-07-01"))),
    as.list(series),
    as.matrix(series),
    split(series, series$region),
    files[2],
    files[3]
  )
  for (form in forms) {
    result <- quietly(shoal_fit(form))
    expect_identical(result$input_hash, expected$input_hash)
    expect_identical(result$fits, expected$fits)
  }
})

test_that("a matrix has its years in its row names or its times", {
  biomass <- cbind(cod = 31:60, hake = 60:31)
  long <- data.frame(stock = rep(colnames(biomass), each = 30), year = 1991:2020)
  long$biomass <- c(biomass)
  for (form in list(ts(biomass, start = 1991), `rownames<-`(biomass, 1991:2020))) {
    result <- quietly(shoal_stocks(form, stock_columns = "biomass"))
    expect_identical(result$input_hash, quietly(shoal_stocks(long))$input_hash)
  }
})

test_that("units outlive the names that read.csv() makes", {
  table <- read.csv(text = "Year,Biomass (kt),Catch (t)\n1990,31,900\n1991,35,800")
  stock <- quietly(shoal_stocks(table))$stocks
  expect_identical(c(stock$biomass_unit, stock$catch_unit), c("kt", "t"))
  expect_identical(stock$catch_scale, 0.001)
})

test_that("names keep their letters, in any encoding", {
  series <- read_example()
  name <- "Zo\u00eb's <b>cod</b>"
  series$stock[series$stock == "synthetic 01"] <- iconv(name, "UTF-8", "latin1")
  series$stock[series$stock == "synthetic 02"] <- "007"
  expect_setequal(shoal_fit(series, stock = c(name, "007"))$fits$stock, c(name, "007"))
})

test_that("RAM Legacy's tables come with their units and regions", {
  series <- read_example()
  is_in_thousands <- series$stock == "synthetic 01"
  tables <- list(
    timeseries_values_views = data.frame(
      stockid = factor(series$stock), stocklong = series$stock, year = series$year,
      TBbest = series$biomass / ifelse(is_in_thousands, 1000, 1), TCbest = series$catch,
      SSB = NA, BdivBmsypref = series$biomass / 1e5
    ),
    timeseries_units_views = data.frame(
      stockid = rev(unique(series$stock)), TBbest = c(rep("MT", 11), "E03MT"), TCbest = "MT",
      SSB = NA
    ),
    stock = unique(data.frame(stockid = series$stock, region = series$region))
  )
  files <- tempfile(fileext = c(".RData", ".rds"))
  save(list = names(tables), envir = list2env(tables), file = files[1])
  saveRDS(tables, files[2])
  ram <- shoal_read_ram(files[1])
  expect_identical(shoal_read_ram(files[2]), ram)
  expect_identical(ram$region, series$region)
  expect_identical(ram$bbmsy, series$biomass / 1e5)
  expect_equal(shoal_fit(ram)$fits$sigma, shoal_fit(series)$fits$sigma)
  expect_identical(shoal_fit(files[1])$input_hash, shoal_fit(ram)$input_hash)

  save(series, tables, file = files[1])
  expect_input_error(shoal_read_ram(files[1]), "It holds: series, tables")
  writeLines("<html>", files[1])
  expect_input_error(shoal_read_ram(files[1]), "R cannot open this file")
  expect_input_error(shoal_read_ram("absent.RData"), "no such file")
})

test_that("a fit, a model and a table of stocks can be in memory", {
  series <- read_example()
  fitted <- shoal_fit(series)
  direct <- shoal_run(series, replicates = 20)$statistics$null_mean[1]
  for (data in list(fitted, fitted$fits)) {
    expect_identical(shoal_run(data, replicates = 20)$statistics$null_mean[1], direct)
  }
  regions <- unique(series[c("stock", "region")])
  joined <- shoal_history(series[1:4], stock_table = regions, group = "region")
  expect_identical(joined$frequency, shoal_history(series, group = "region")$frequency)

  model <- quietly(shoal_train(shoal_example("scored"), settings = list(orcs.iterations = 20)))
  path <- file.path(shoal_save(model, tempfile()), "model.json")
  scores <- read_example("attributes")
  hash_with <- function(model) quietly(shoal_orcs(scores, model = model))$input_hash
  expect_identical(hash_with(model), hash_with(path))
  expect_false(hash_with(model) == hash_with(NULL))
  expect_input_error(hash_with(fitted), "has no model.json")
})

test_that("a bad cell is named by its row, and the remedy can be pasted", {
  series <- read_example()
  series$biomass[8] <- -999
  error <- expect_error(shoal_fit(series), 'data, row 8, column "biomass": "-999"')
  expect_identical(conditionCall(error), quote(shoal_fit()))
  remedies <- strsplit(conditionMessage(error), "`")[[1]][c(2, 4)]
  expect_identical(remedies, c('missing = "-999"', 'exclude = "synthetic 01"'))
  for (remedy in remedies) {
    pasted <- str2lang(sprintf("shoal_fit(series, %s)", remedy))
    expect_s3_class(quietly(eval(pasted)), "shoal_result")
  }
})

test_that("bad input is an error in R's words", {
  tables <- list(series = read_example())
  expect_input_error(shoal_run(replicate = 5), "Did you mean `replicates`")
  expect_input_error(shoal_run(threshold = 0.1), "give `settings = list(threshold = VALUE)`")
  expect_input_error(shoal_run(from = 1980), "is `from_year` here")
  expect_input_error(shoal_run(out = "folder"), "Use `shoal_save(result, DIR)`")
  expect_input_error(shoal_run(replicates = 1.5), "whole number")
  expect_input_error(shoal_run(replicates = c(10, 20)), "is not allowed")
  expect_input_error(shoal_run(seed = NA), "is not allowed")
  expect_input_error(shoal_run(per_stock = NA), "is not allowed")
  expect_input_error(shoal_run(stock = NA_character_), "`stock = NA` is not allowed")
  expect_input_error(shoal_run(stock = character()), "at least one name")
  expect_input_error(shoal_run(stock = "a", stock = "b"), "given twice")
  expect_input_error(shoal_run(NULL, "matched"), "has no name")
  expect_input_error(shoal_run(settings = list(treshold = 1)), "`shoal_settings()` lists")
  expect_input_error(shoal_run(settings = list(seed = 1, 2)), "a name of its own")
  expect_input_error(shoal_run(settings = list(seed = sum)), "has the class function")
  expect_input_error(shoal_run(threads = 5000), "`threads = 5000` is not allowed")
  expect_input_error(shoal_run(device = c(0, 2, 0)), "`device = c(0, 2, 0)` names GPU 0 twice")
  expect_warning(shoal_run(device = "all", backend = "cpu", replicates = 2), "has no effect")
  expect_input_error(shoal_run(progress = "yes"), "TRUE, FALSE or a function")
  expect_input_error(shoal_run(tables$absent), "which is NULL")
  expect_input_error(shoal_run("absent.csv"), "absent.csv")
  expect_input_error(shoal_run(character()), "has 0 tables")
  expect_input_error(shoal_run(1:30), "has the class integer")
  expect_input_error(shoal_run(data.frame()), "no columns")
  expect_input_error(shoal_run(tibble::tibble(year = 1990, biomass = list(1))), "<list>")
  expect_input_error(shoal_run(list(year = 1990, B_x = 1)), '`columns = list(biomass = "B_x")`')
  expect_input_error(shoal_history(), "needs the argument `data`")
})

test_that("warnings are R's", {
  expect_warning(
    shoal_fit(read_example(), seed = 1), "`seed` has no effect on `shoal_fit()`",
    fixed = TRUE, class = "shoal_warning"
  )
  first <- tryCatch(shoal_classify(read_example()), warning = conditionMessage)
  expect_identical(first, quietly(shoal_classify(read_example()))$warnings[1])
})
