// One Markov chain of SSCOM, by random-walk Metropolis steps.
#pragma once

#include "host/analyses/catch_only/sscom_model.hpp"
#include "kernels/stream.hpp"

namespace shoal {

class SscomChain {
 public:
  /// `rates` is the prior of r. The catches must outlive the chain.
  SscomChain(const SscomCatches& catches, Interval rates, DepletionBound bound, kernels::RandomStream start);

  /// Tries to move each year's biomass, then each parameter.
  void sweep(kernels::RandomStream random);

  /// Adapts each step length towards an acceptance rate of 40%, using the sweeps since the last call.
  void tune();

  [[nodiscard]] const SscomParameters& parameters() const { return model_.parameters(); }
  [[nodiscard]] const std::vector<SscomYear>& path() const { return path_; }

 private:
  struct Step {
    double length = 0;
    int proposed = 0;
    int accepted = 0;
  };

  /// The parameters of the biomass dynamics. They mix poorly given the path, so they also move with it.
  static constexpr std::array path_parameters{sscom_parameter::log_k, sscom_parameter::r,
                                              sscom_parameter::sigma};

  void move_year(std::size_t t, kernels::RandomStream& random);
  void move_given_path(int parameter, kernels::RandomStream& random);
  void move_with_path(int parameter, Step& step, kernels::RandomStream& random);

  /// Proposes a new value of one parameter. Returns nothing if it falls outside the prior.
  std::optional<SscomModel> proposal(int parameter, Step& step, kernels::RandomStream& random) const;
  /// Accepts or rejects the model together with `proposed_path_`, by the Metropolis rule.
  void accept_or_reject(const SscomModel& model, double log_jacobian, Step& step,
                        kernels::RandomStream& random);

  const SscomCatches& catches_;
  DepletionBound bound_;
  std::array<Interval, sscom_parameter::count> priors_;
  SscomModel model_;
  std::vector<SscomYear> path_;
  std::vector<SscomYear> proposed_path_;
  std::vector<Step> year_steps_;  ///< in units of σ
  std::array<Step, sscom_parameter::count> steps_given_path_;
  std::array<Step, path_parameters.size()> steps_with_path_;
};

}  // namespace shoal
