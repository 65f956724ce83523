#pragma once

/// The place of each statistic in a test's list of them.
namespace shoal::statistic {
enum Index : int {
  median_minimum,
  share_collapsed,
  mean_collapsed_minimum,
  mean_recovery_years,
  peak_share_collapsed,
  peak_share_below,
  median_maximum,
  median_cv,
  median_beta,
  count
};
}  // namespace shoal::statistic
