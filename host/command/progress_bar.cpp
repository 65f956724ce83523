#include "host/command/progress_bar.hpp"

#include "host/report/page.hpp"

namespace shoal {

ProgressBar::ProgressBar(std::function<void(const std::string&)> write, bool can_redraw)
    : write_(std::move(write)), can_redraw_(can_redraw), next_seconds_(can_redraw ? 0.5 : 5) {}

// The bar is overwritten with spaces, since notebooks and R's consoles do not support escape codes.
void ProgressBar::erase() {
  if (drawn_width_ > 0) write_(fmt::format("\r{:{}}\r", "", drawn_width_));
  drawn_width_ = 0;
}

void ProgressBar::update(double share_done) {
  const double elapsed = watch_.seconds();
  if (elapsed < next_seconds_ || !(share_done > 0 && share_done < 1)) return;
  constexpr std::size_t width = 30;
  const auto filled = static_cast<std::size_t>(share_done * width);
  const std::string line =
      fmt::format("[{}{}] {:3.0f}%, {} left", std::string(filled, '#'), std::string(width - filled, '.'),
                  100 * share_done, shown_duration(elapsed * (1 - share_done) / share_done));
  if (can_redraw_) drawn_width_ = std::max(drawn_width_, line.size());
  write_(can_redraw_ ? fmt::format("\r{:{}}", line, drawn_width_) : "shoal: " + line + "\n");
  next_seconds_ = elapsed + (can_redraw_ ? 0.2 : std::min(elapsed, 300.0));
}

}  // namespace shoal
