// expect: invalid
// confirmed: true
// Anybody can assign to `n`, so a counter with a negative count can be built.
object Counters {
  final class Counter {
    var n: BigInt = 0
    def count: BigInt = {
      n // fails: postcondition
    }.ensuring(_ >= 0)
  }
}
