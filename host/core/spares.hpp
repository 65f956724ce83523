#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <vector>

namespace shoal {

/// Tools that are slow to make and serve one thread at a time. There are never more than were once in use
/// together.
template <class Tool>
class Spares {
 public:
  explicit Spares(std::function<std::unique_ptr<Tool>()> make) : make_(std::move(make)) {}

  /// Returns use(tool). A tool whose use throws is not used again.
  template <class Use>
  auto with_one(Use use) const {
    std::unique_ptr<Tool> tool = take();
    auto result = use(*tool);
    const std::lock_guard lock(mutex_);
    idle_.push_back(std::move(tool));
    return result;
  }

 private:
  std::unique_ptr<Tool> take() const {
    std::unique_lock lock(mutex_);
    if (idle_.empty()) {
      lock.unlock();
      return make_();
    }
    std::unique_ptr<Tool> tool = std::move(idle_.back());
    idle_.pop_back();
    return tool;
  }

  std::function<std::unique_ptr<Tool>()> make_;
  mutable std::mutex mutex_;
  mutable std::vector<std::unique_ptr<Tool>> idle_;
};

}  // namespace shoal
