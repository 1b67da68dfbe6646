// Code with no `catch` is built without exceptions. With these, a `throw` in it still links, and
// the throw ends the run with the exception's message.
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <typeinfo>

namespace {

// How libc++abi lays out the methods of every type's description.
struct Catchable : std::type_info {
  virtual void unused() const = 0;
  virtual void also_unused() const = 0;
  virtual bool can_catch(const std::type_info *thrown, void *&object) const = 0;
};

}  // namespace

extern "C" {

__attribute__((weak)) void *__cxa_allocate_exception(size_t bytes) noexcept {
  return std::malloc(bytes);
}

__attribute__((weak)) void __cxa_free_exception(void *object) noexcept { std::free(object); }

__attribute__((weak)) void __cxa_throw(void *object, std::type_info *type, void *(*)(void *)) {
  const std::type_info *volatile base = &typeid(std::exception);
  bool standard = static_cast<const Catchable *>(base)->can_catch(type, object);
  const char *message = standard ? static_cast<std::exception *>(object)->what() : type->name();
  std::fflush(stdout);
  std::fprintf(stderr, "exception: %s\n", message);
  __builtin_trap();
}
}
