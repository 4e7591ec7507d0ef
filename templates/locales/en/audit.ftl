audit = Audit
audit-log = Log
audit-about = Person, application or id
audit-action = Action begins with
audit-from = From
audit-until = Until
audit-search = Search
audit-lead = Newest first. An export has every entry that matches.
audit-checkpoint = Signed checkpoint
audit-older = Older entries
audit-empty = No entry matches
audit-empty-hint = Name a person by username, address or federation id, and anything else by its id.

holders = Who held a role
holders-application = Application
holders-role = Role
holders-day = On this day
holders-by-approval = Approved
holders-by-auto-role = Granted by the policy
holders-by-application = Written by the application
holders-by-import = Imported
holders-no-end = no end
holders-empty = Nobody held it that day
holders-empty-hint = The role's name must match exactly.

receipt = Download the signed receipt
