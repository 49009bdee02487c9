// expect: valid
// Filters over an endless signal. Each gives one sample for each that it reads, so none can stall.
// Differencing undoes a running total, and a running peak is never below the signal.
import stainless.annotation._
import stainless.lang._

object Signals {
  case class Signal(now: BigInt, later: () => Signal)

  def ramp(@erasable n: BigInt, start: BigInt): Signal @indexedAt(n) = {
    require(n >= 0)
    decreases(n)
    indexedAt(n, Signal(start, () => ramp(n - 1, start + 1)))
  }

  def totals(@erasable n: BigInt, carried: BigInt, input: Signal @indexedAt(n)): Signal @indexedAt(n) = {
    require(n >= 0)
    decreases(n)
    val total = carried + input.now
    indexedAt(n, Signal(total, () => totals(n - 1, total, input.later())))
  }

  def differences(@erasable n: BigInt, previous: BigInt, input: Signal @indexedAt(n)): Signal @indexedAt(n) = {
    require(n >= 0)
    decreases(n)
    indexedAt(n, Signal(input.now - previous, () => differences(n - 1, input.now, input.later())))
  }

  def peaks(@erasable n: BigInt, record: BigInt, input: Signal @indexedAt(n)): Signal @indexedAt(n) = {
    require(n >= 0)
    decreases(n)
    val peak = if (input.now > record) input.now else record
    indexedAt(n, Signal(peak, () => peaks(n - 1, peak, input.later())))
  }

  def sample(time: BigInt, signal: Signal @indexedAt(time)): BigInt = {
    require(time >= 0)
    decreases(time)
    if (time == 0) signal.now else sample(time - 1, signal.later())
  }

  def rampCounts(time: BigInt, start: BigInt): Unit = {
    require(time >= 0)
    decreases(time)
    if (time > 0) rampCounts(time - 1, start + 1)
  }.ensuring(_ => sample(time, ramp(time, start)) == start + time)

  def differencesUndoTotals(time: BigInt, carried: BigInt, input: Signal @indexedAt(time)): Unit = {
    require(time >= 0)
    decreases(time)
    if (time > 0) differencesUndoTotals(time - 1, carried + input.now, input.later())
  }.ensuring(_ => sample(time, differences(time, carried, totals(time, carried, input))) == sample(time, input))

  def totalsUndoDifferences(time: BigInt, previous: BigInt, input: Signal @indexedAt(time)): Unit = {
    require(time >= 0)
    decreases(time)
    if (time > 0) totalsUndoDifferences(time - 1, input.now, input.later())
  }.ensuring(_ => sample(time, totals(time, previous, differences(time, previous, input))) == sample(time, input))

  def peaksDominate(time: BigInt, record: BigInt, input: Signal @indexedAt(time)): Unit = {
    require(time >= 0)
    decreases(time)
    if (time > 0) peaksDominate(time - 1, if (input.now > record) input.now else record, input.later())
  }.ensuring { _ =>
    val peak = sample(time, peaks(time, record, input))
    record <= peak && sample(time, input) <= peak
  }
}
