// expect: invalid
// why: Objects that are the same are alike, but alike ones need not be the same.
object Keys {
  final class Key(val cut: BigInt)

  def opens(key: Key, fitting: Key): Boolean = {
    key == fitting // fails: postcondition
  }.ensuring(same => same || key.cut != fitting.cut)

  def shorter(left: Array[Int], right: Array[Int]): Int = {
    if (left != right) 0 else left.length - right.length
  }.ensuring(_ == 0)

  def itself(key: Key): Boolean = { key == key }.ensuring(same => same)
}
