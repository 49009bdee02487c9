// expect: valid
// why: scalac folds the constants of `java.lang` to literals
def limits(): Unit = {
  assert(java.lang.Long.MAX_VALUE == Long.MaxValue && java.lang.Byte.MIN_VALUE == -128 && Character.MAX_VALUE == 65535)
  assert(java.lang.Double.MIN_VALUE > 0.0 && Math.PI == scala.math.Pi && java.lang.Math.floor(Math.E) == 2.0)
}
