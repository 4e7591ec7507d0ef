// Saves a press on the pages that pass a message on to an application.
document.forms[0].submit();
