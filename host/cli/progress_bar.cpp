#include "host/cli/progress_bar.hpp"

#include <unistd.h>

#include "host/output/page.hpp"

namespace shoal {

ProgressBar::ProgressBar(bool enabled)
    : enabled_(enabled), on_terminal_(isatty(STDERR_FILENO) != 0), next_seconds_(on_terminal_ ? 0.5 : 5) {}

ProgressBar::~ProgressBar() {
  if (drawn_) std::fputs("\r\033[K", stderr);
}

void ProgressBar::update(double share_done) {
  const double elapsed = watch_.seconds();
  if (!enabled_ || elapsed < next_seconds_ || !(share_done > 0 && share_done < 1)) return;
  constexpr std::size_t width = 30;
  const auto filled = static_cast<std::size_t>(share_done * width);
  const std::string line =
      fmt::format("[{}{}] {:3.0f}%, {} left", std::string(filled, '#'), std::string(width - filled, '.'),
                  100 * share_done, shown_duration(elapsed * (1 - share_done) / share_done));
  std::fputs((on_terminal_ ? "\r" + line + "\033[K" : "shoal: " + line + "\n").c_str(), stderr);
  drawn_ = on_terminal_;
  next_seconds_ = elapsed + (on_terminal_ ? 0.2 : std::min(elapsed, 300.0));
}

}  // namespace shoal
