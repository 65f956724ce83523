\name{shoal_save}
\alias{shoal_save}
\alias{shoal_load}
\title{Save a result in a folder, and load it again}
\usage{
shoal_save(result, folder, overwrite = FALSE, figure_width = NULL)

shoal_load(folder)
}
\arguments{
\item{result}{A \link{shoal_result}.}

\item{folder}{Its path.}

\item{overwrite}{Replace other results there. Files that shoal did not write are only moved
aside.}

\item{figure_width}{For print: "single" (85 mm), "double" (170 mm), or millimetres.}
}
\value{
\code{shoal_save()} gives the folder, invisibly, and \code{shoal_load()} the \link{shoal_result}.
}
\description{
The folder has the report, its figures as SVG, the tables as CSV, and the summary as JSON. It is
the same for R, Python and the program's \code{--out}, and each opens those of the others.
}
\examples{
folder <- shoal_save(shoal_run(replicates = 100), tempfile(), figure_width = "single")
list.files(folder)
shoal_load(folder)$statistics
}
