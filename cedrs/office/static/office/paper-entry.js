// Keeps a blank species row at the end of the trip form, so that typing never has to stop.
const rows = document.querySelector(".rows tbody");
const total = document.getElementById("id_rows-TOTAL_FORMS");

rows.addEventListener("input", (event) => {
  if (event.target.closest("tr") !== rows.lastElementChild) return;
  const blank = document.getElementById("blank-row").innerHTML;
  rows.insertAdjacentHTML("beforeend", blank.replaceAll("__prefix__", total.value++));
});

document.querySelector("[aria-invalid=true]")?.focus();
