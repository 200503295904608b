export const Brand = () => (
  <a href="#/" className="brand row nowrap">
    <img src="./icon.svg" alt="" width={32} height={32} /> <span>Ghostlight</span>
  </a>
)
