\name{shoal_report}
\alias{shoal_report}
\title{Show a result's report}
\usage{
shoal_report(x, figure_width = NULL, open = interactive())
}
\arguments{
\item{x}{A \link{shoal_result}; or the folder of one, in which the report and figures are then drawn
again.}

\item{figure_width}{For print: "single" (85 mm), "double" (170 mm), or millimetres.}

\item{open}{Show it in RStudio's viewer, or in a browser.}
}
\value{
The path of the report, invisibly.
}
\description{
Show a result's report
}
\examples{
path <- shoal_report(shoal_run(replicates = 100), open = FALSE)
basename(path)
}
