#include <algorithm>
#include <map>

#include "tests/ptx/arithmetic.hpp"

namespace shoal::test::ptx {
namespace {

using Text = std::string_view;

/// The parts of `text` between any of the separators, less the empty ones.
std::vector<Text> split(Text text, Text separators) {
  std::vector<Text> parts;
  for (std::size_t start = text.find_first_not_of(separators); start != Text::npos;) {
    const std::size_t end = std::min(text.find_first_of(separators, start), text.size());
    parts.push_back(text.substr(start, end - start));
    start = text.find_first_not_of(separators, end);
  }
  return parts;
}

bool has(const std::vector<Text>& parts, Text part) {
  return std::find(parts.begin(), parts.end(), part) != parts.end();
}

/// Also reads the bits of a float, which PTX writes as 0f3F800000.
std::uint64_t number(Text text) {
  if (text.starts_with("0f") || text.starts_with("0d"))
    return std::stoull(std::string(text.substr(2)), nullptr, 16);
  return std::stoull(std::string(text), nullptr, 0);
}

int bytes_of(Text type) { return static_cast<int>(number(type.substr(type.find_first_of("123456789")))) / 8; }

/// A declaration such as ".param .align 8 .b8 name[24]".
struct Variable {
  Text name;
  std::size_t alignment = 0;
  std::size_t bytes = 0;

  explicit Variable(Text declaration) {
    const std::vector<Text> words = split(declaration, " \t\n;");
    const std::vector<Text> sized_name = split(words.back(), "[]");
    name = sized_name[0];
    alignment = bytes_of(words[words.size() - 2]);
    bytes = alignment * (sized_name.size() > 1 ? number(sized_name[1]) : 1);
    if (words[1] == ".align") alignment = number(words[2]);
  }
};

Mode mode_of(const Opcode& opcode) {
  const std::map<Text, Mode> modes{{"up", Mode::up},     {"down", Mode::down},     {"bfly", Mode::butterfly},
                                   {"idx", Mode::index}, {"ballot", Mode::ballot}, {"any", Mode::any},
                                   {"or", Mode::any},    {"all", Mode::all}};
  for (const Text part : opcode) {
    if (modes.contains(part)) return modes.at(part);
  }
  throw Fault("it has an unknown mode");
}

class Parser {
 public:
  Parser(Text module, const std::string& name) : module_(module) {
    kernel_.name = name;
    kernel_.shared_sizes = {0};
    kernel_.registers = Special::count;
    constant(0);
    scopes_.push_back({{"%tid.x", {false, Special::thread}},
                       {"%ntid.x", {false, Special::block_size}},
                       {"%ctaid.x", {false, Special::block}},
                       {"%nctaid.x", {false, Special::grid_size}},
                       {"%laneid", {false, Special::lane}},
                       {"%lanemask_lt", {false, Special::lanes_below}},
                       {"%lanemask_le", {false, Special::lanes_to}},
                       {"%lanemask_ge", {false, Special::lanes_from}},
                       {"%ctaid.y", constant(0)},
                       {"%nctaid.y", constant(1)}});
  }

  Kernel parse() && {
    const std::size_t entry = module_.find(".entry " + kernel_.name + "(");
    const std::size_t open = module_.find('(', entry);
    const std::size_t body = module_.find('{', open);
    read_parameters(module_.substr(open + 1, module_.find(')', open) - open - 1));
    for (std::size_t at = 0; (at = module_.find(".extern .shared", at)) < entry; ++at) {
      const Text declaration = module_.substr(at, module_.find(';', at) - at);
      scopes_[0][std::string(Variable(declaration).name)] = constant(shared_spacing);
    }
    line_ = 1 + static_cast<int>(std::count(module_.begin(), module_.begin() + body, '\n'));
    read_body(module_.substr(body));
    for (const auto& [place, label] : branches_) kernel_.code[place].target = labels_.at(label);
    return std::move(kernel_);
  }

 private:
  void read_parameters(Text list) {
    std::size_t end = 0;
    for (const Text declaration : split(list, ",\n")) {
      const Variable parameter(declaration);
      const std::size_t offset = (end + parameter.alignment - 1) / parameter.alignment * parameter.alignment;
      scopes_[0][std::string(parameter.name)] = constant(offset);
      kernel_.parameter_offsets.push_back(offset);
      kernel_.parameter_sizes.push_back(parameter.bytes);
      end = offset + parameter.bytes;
    }
  }

  void read_body(Text rest) {
    do {
      std::size_t length = 1;
      if (rest[0] == '{') {
        scopes_.emplace_back();
      } else if (rest[0] == '}') {
        scopes_.pop_back();
      } else if (rest.starts_with("//")) {
        length = rest.find('\n');
      } else if (rest[0] == '$') {
        length = rest.find(':') + 1;
        labels_[rest.substr(0, length - 1)] = static_cast<int>(kernel_.code.size());
      } else if (std::isspace(rest[0]) == 0) {
        length = rest.find(';') + 1;
        read_statement(rest.substr(0, length - 1));
      }
      line_ += static_cast<int>(std::count(rest.begin(), rest.begin() + length, '\n'));
      rest.remove_prefix(length);
    } while (scopes_.size() > 1);
  }

  void read_statement(Text statement) try {
    if (statement.starts_with(".pragma")) return;
    if (statement.starts_with(".reg")) return declare_registers(statement);
    if (statement.starts_with(".shared")) {
      const Variable variable(statement);
      kernel_.shared_sizes.push_back(variable.bytes);
      scopes_.back()[std::string(variable.name)] = constant(kernel_.shared_sizes.size() * shared_spacing);
      return;
    }
    kernel_.code.push_back(read_instruction(statement));
  } catch (const Fault& fault) {
    throw Fault("line " + std::to_string(line_) + " of the PTX, \"" + std::string(statement) +
                "\", cannot be executed: " + fault.what());
  }

  /// ".reg .b32 a, b" declares a and b, and ".reg .b32 %r<3>" declares %r0 to %r2.
  void declare_registers(Text statement) {
    const std::vector<Text> words = split(statement, " \t,");
    for (const Text word : words) {
      if (word[0] == '.') continue;
      const std::vector<Text> counted = split(word, "<>");
      for (std::uint64_t i = 0; i < (counted.size() > 1 ? number(counted[1]) : 1); ++i) {
        const std::string suffix = counted.size() > 1 ? std::to_string(i) : "";
        scopes_.back()[std::string(counted[0]) + suffix] = {false, kernel_.registers++};
      }
    }
  }

  Operand constant(std::uint64_t value) {
    const auto [entry, is_new] = constants_.try_emplace(value, kernel_.constants.size());
    if (is_new) kernel_.constants.emplace_back().fill(value);
    return {true, entry->second};
  }

  Operand operand(Text word) {
    if (word[0] == '-' || std::isdigit(word[0]) != 0) return constant(number(word));
    if (word == "_") return {false, kernel_.registers++};
    for (auto scope = scopes_.rbegin(); scope != scopes_.rend(); ++scope) {
      if (const auto found = scope->find(word); found != scope->end()) return found->second;
    }
    throw Fault("it names " + std::string(word) + ", which is unknown");
  }

  /// In order, with those of a vector or a pair one by one. The offset of an address goes to the instruction.
  std::vector<Operand> operands(const std::vector<Text>& words, Instruction& instruction) {
    std::vector<Operand> list;
    for (const Text word : words) {
      const std::vector<Text> terms = split(word, "[+]");
      if (terms.size() > 1) instruction.offset = static_cast<std::int64_t>(number(terms[1]));
      list.push_back(operand(terms[0]));
    }
    return list;
  }

  Instruction read_instruction(Text statement) {
    Instruction instruction{.line = line_};
    std::vector<Text> words = split(statement, " \t\n,{}|");
    if (words[0][0] == '@') {
      instruction.is_guarded = true;
      instruction.guard_is_negated = words[0][1] == '!';
      instruction.guard = operand(split(words[0], "@!")[0]);
      words.erase(words.begin());
    }
    const Opcode opcode = split(words[0], ".");
    words.erase(words.begin());
    if (opcode[0] == "bra") {
      instruction.action = Action::branch;
      branches_.emplace_back(kernel_.code.size(), words[0]);
      return instruction;
    }
    const std::vector<Operand> all = operands(words, instruction);
    const bool has_vector_result = statement.find('{') < statement.find(',');
    const auto first_source = all.begin() + decode(opcode, all.size(), has_vector_result, instruction);
    instruction.results.assign(all.begin(), first_source);
    instruction.sources.assign(first_source, all.end());
    if (instruction.action == Action::arithmetic) instruction.sources.resize(3);
    return instruction;
  }

  /// Returns how many of the operands are results.
  static std::size_t decode(Opcode opcode, std::size_t operands, bool has_vector_result, Instruction& out) {
    const Text name = opcode[0];
    const auto is = [&](Action action, std::size_t results) {
      out.action = action;
      return results;
    };
    if (name == "ret" || name == "exit") return is(Action::exit, 0);
    if (name == "nanosleep") return is(Action::yield, 0);
    if (name == "membar") return is(Action::nothing, 0);
    if (name == "ld" || name == "st" || name == "atom") decode_access(opcode, out);
    if (name == "ld") return is(Action::load, operands - 1);
    if (name == "st") return is(Action::store, 0);
    if (name == "atom") return is(Action::atomic, 1);
    if (name == "shfl" || name == "vote" || has(opcode, "red")) out.mode = mode_of(opcode);
    if (name == "shfl") return is(Action::shuffle, operands - 4);
    if (name == "vote") return is(Action::vote, 1);
    if (name == "bar" && has(opcode, "warp")) return is(Action::sync_warp, 0);
    if (name == "bar") return is(Action::sync_block, has(opcode, "red") ? 1 : 0);
    if (opcode == Opcode{"mov", "b64"} && has_vector_result && operands == 3) return is(Action::unpack, 2);
    if (name == "mov" && operands != 2) opcode[0] = "pack";
    out.arithmetic = find_arithmetic(opcode);
    if (out.arithmetic == nullptr) throw Fault("its opcode is unknown");
    return is(Action::arithmetic, 1);
  }

  static void decode_access(const Opcode& opcode, Instruction& out) {
    if (has(opcode, "local") || has(opcode, "const"))
      throw Fault("local and constant memory are not modelled");
    if (has(opcode, "shared")) out.space = Space::shared;
    if (has(opcode, "param")) out.space = Space::parameter;
    out.value_bytes = bytes_of(opcode.back());
    out.is_signed = opcode.back()[0] == 's';
    out.is_strong = opcode[0] == "atom" || has(opcode, "volatile") || has(opcode, "relaxed");
    if (opcode[0] != "atom") return;
    out.arithmetic = find_arithmetic({opcode[opcode.size() - 2], opcode.back()});
    if (out.arithmetic == nullptr) throw Fault("its update is unknown");
  }

  Text module_;
  Kernel kernel_;
  int line_ = 0;
  std::vector<std::map<std::string, Operand, std::less<>>> scopes_;
  std::map<std::uint64_t, int> constants_;
  std::map<Text, int> labels_;
  std::vector<std::pair<std::size_t, Text>> branches_;
};

}  // namespace

Kernel parse_kernel(std::string_view module, const std::string& name) {
  if (module.find(".entry " + name + "(") == Text::npos) throw Fault("the PTX has no kernel " + name);
  Kernel kernel = Parser(module, name).parse();
  share_registers(kernel);
  return kernel;
}

}  // namespace shoal::test::ptx
