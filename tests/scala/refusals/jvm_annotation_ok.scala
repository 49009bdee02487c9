// expect: valid
// An annotation of the JVM is accepted only if it is known to change no meaning.
object Program {
  @scala.annotation.strictfp val size: Int = 1
}
