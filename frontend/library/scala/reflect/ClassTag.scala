package scala.reflect

import stainless.annotation._

/** What the JVM needs to build an array. Every type has one, and it says nothing to verification. */
case class ClassTag[@mutable T]()

object ClassTag {
  implicit def ofAnyType[@mutable T]: ClassTag[T] = ClassTag[T]()

  def Boolean: ClassTag[scala.Boolean] = ofAnyType
  def Byte: ClassTag[scala.Byte] = ofAnyType
  def Char: ClassTag[scala.Char] = ofAnyType
  def Short: ClassTag[scala.Short] = ofAnyType
  def Int: ClassTag[scala.Int] = ofAnyType
  def Long: ClassTag[scala.Long] = ofAnyType
  def Unit: ClassTag[scala.Unit] = ofAnyType
}
