// expect: invalid
// confirmed: false
// Only the class itself writes to `n`, so no program has a counter whose count is negative.
object Counters {
  final class Counter {
    private var n: BigInt = 0
    def step(): Unit = n += 1
    def count: BigInt = {
      n // fails: postcondition
    }.ensuring(_ >= 0)
  }
}
