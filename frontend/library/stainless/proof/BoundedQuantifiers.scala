package stainless.proof

import stainless.annotation._
import stainless.lang._

/** Quantifiers over the integers from 0 up to, but not including, a bound. Unlike `forall`, they can be run. */
object BoundedQuantifiers {
  def intForall(n: BigInt, p: BigInt => Boolean): Boolean = {
    decreases(if (n > 0) n else BigInt(0))
    n <= 0 || (p(n - 1) && intForall(n - 1, p))
  }

  def intExists(n: BigInt, p: BigInt => Boolean): Boolean = {
    decreases(if (n > 0) n else BigInt(0))
    n > 0 && (p(n - 1) || intExists(n - 1, p))
  }

  def intForall2(n: BigInt, m: BigInt, p: (BigInt, BigInt) => Boolean): Boolean = {
    decreases(if (n > 0 && m > 0) n + m else BigInt(0))
    n <= 0 || m <= 0 || (p(n - 1, m - 1) && intForall2(n - 1, m, p) && intForall2(n, m - 1, p))
  }

  @opaque
  def elimForall(n: BigInt, p: BigInt => Boolean, i: BigInt): Unit = {
    require(0 <= i && i < n && intForall(n, p))
    decreases(n)
    if (i != n - 1) elimForall(n - 1, p, i)
  }.ensuring(_ => p(i))

  def elimForall2(n: BigInt, m: BigInt, p: (BigInt, BigInt) => Boolean, i: BigInt, j: BigInt): Boolean = {
    require(0 <= i && i < n && 0 <= j && j < m && intForall2(n, m, p))
    decreases(n + m)
    assert(i == n - 1 || elimForall2(n - 1, m, p, i, j))
    assert(j == m - 1 || elimForall2(n, m - 1, p, i, j))
    p(i, j)
  }.holds

  /** The greatest witness. */
  def elimExists(n: BigInt, p: BigInt => Boolean): BigInt = {
    require(intExists(n, p))
    decreases(if (n > 0) n else BigInt(0))
    if (p(n - 1)) n - 1 else elimExists(n - 1, p)
  }.ensuring(res => 0 <= res && res < n && p(res))

  def witnessImpliesExists(n: BigInt, p: BigInt => Boolean, i: BigInt): Boolean = {
    require(0 <= i && i < n && p(i))
    decreases(n)
    assert(i == n - 1 || witnessImpliesExists(n - 1, p, i))
    intExists(n, p)
  }.holds

  def notExistsImpliesForall(n: BigInt, p: BigInt => Boolean): Boolean = {
    require(!intExists(n, p))
    decreases(if (n > 0) n else BigInt(0))
    assert(n <= 0 || notExistsImpliesForall(n - 1, p))
    intForall(n, (i: BigInt) => !p(i))
  }.holds

  def notForallImpliesExists(n: BigInt, p: BigInt => Boolean): Boolean = {
    require(!intForall(n, p))
    decreases(if (n > 0) n else BigInt(0))
    assert(!p(n - 1) || notForallImpliesExists(n - 1, p))
    intExists(n, (i: BigInt) => !p(i))
  }.holds

  /** The position after `i` on a ring of `n` positions. */
  def increment(i: BigInt, n: BigInt): BigInt = {
    require(0 <= i && i < n)
    if (i + 1 == n) BigInt(0) else i + 1
  }.ensuring(res => 0 <= res && res < n)

  /** The position before `i` on a ring of `n` positions. */
  def decrement(i: BigInt, n: BigInt): BigInt = {
    require(0 <= i && i < n)
    if (i > 0) i - 1 else n - 1
  }.ensuring(res => 0 <= res && res < n)
}
